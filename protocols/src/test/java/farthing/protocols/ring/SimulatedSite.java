package farthing.protocols.ring;

import farthing.protocols.cache.CacheSettings;
import farthing.protocols.cache.Item;
import farthing.protocols.cache.Loads;
import farthing.protocols.index.CacheKey;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** A site's coordinator, routers and shards on a fake network and clock. The first storage node has the coordinator. */
final class SimulatedSite implements Coordinator.Effects {
    private record Event(long at, long order, Runnable work) {}

    final SplittableRandom random;
    final List<NodeId> storageNodes;
    final Map<NodeId, Router> routers = new TreeMap<>();
    final Map<NodeId, Shard> shards = new TreeMap<>();
    final Map<NodeId, CacheMessage.ShardReport> reports = new TreeMap<>();
    final List<Long> launchTimes = new ArrayList<>();
    final List<CacheMessage.Evicted> evicted = new ArrayList<>();

    /** Launched, and not stopped since. */
    final Set<NodeId> paidFor = new TreeSet<>();

    final Set<NodeId> cutOff = new TreeSet<>();
    long now;
    long launchMillis = 1_000;
    double faultChance;
    int migrations;
    Ring ring = Ring.NONE;

    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::at).thenComparingLong(Event::order));
    private final Map<NodeId, Observations> observations = new TreeMap<>();
    private Terms terms;
    private Coordinator coordinator;
    private long scheduled;

    SimulatedSite(long seed, int storage, CacheSettings settings) {
        random = new SplittableRandom(seed);
        storageNodes = LongStream.rangeClosed(1, storage).mapToObj(NodeId::new).toList();
        for (NodeId node : storageNodes) {
            start(node, CacheMessage.Role.STORAGE);
            routers.put(node, new Router(random.nextLong(), () -> now, (to, message) -> post(node, to, message)));
            observations.put(node, new Observations());
        }
        terms = termsOf(settings, Map.of());
        replaceCoordinator();
        every(Coordinator.TICK.toMillis(), () -> coordinator.tick(now));
        every(
                Router.TICK.toMillis(),
                () -> routers.values().stream().filter(Router::needsTicks).forEach(Router::tick));
    }

    /** Each node holds this many objects of the least charge. */
    static CacheSettings settings(int entries, int minNodes, int maxNodes, boolean earlyLaunch, int idleSeconds) {
        return new CacheSettings(
                (long) entries * Item.MIN_CHARGE_BYTES,
                minNodes,
                maxNodes,
                CacheSettings.Lru.FLAT,
                CacheSettings.DEFAULT.index(),
                16,
                false,
                earlyLaunch,
                idleSeconds);
    }

    void configure(CacheSettings settings, Map<Long, Long> allowances) {
        terms = termsOf(settings, allowances);
        coordinator.follow(terms, now);
    }

    void replaceCoordinator() {
        if (coordinator != null) {
            coordinator.end();
        }
        coordinator = new Coordinator("a", terms, random, this, now);
    }

    void after(long millis, Runnable work) {
        events.add(new Event(now + millis, scheduled++, work));
    }

    void run(long millis) {
        long end = now + millis;
        while (events.element().at() <= end) {
            Event next = events.remove();
            now = next.at();
            next.work().run();
        }
        now = end;
    }

    /** Fills the key on a miss, and says whether it was a hit. */
    void read(long tenant, CacheKey key, Consumer<Boolean> then) {
        Router router = routers.get(storageNodes.get(0));
        router.ask(key, new Question.Look(tenant, false, Question.NO_TICKET), true, result -> {
            boolean hit = result instanceof Result.Cached;
            observations.get(storageNodes.get(0)).count(tenant, hit ? Counts.hit(false, 0) : Counts.MISS);
            if (!hit) {
                router.ask(key, new Question.Keep(tenant, Loads.item(0)), true, kept -> {});
            }
            then.accept(hit);
        });
    }

    List<CacheMessage.Load> loads() {
        return ring.owners().stream()
                .map(owner -> reports.get(owner.node()).load())
                .toList();
    }

    int entries() {
        return loads().stream().mapToInt(CacheMessage.Load::entries).sum();
    }

    @Override
    public void send(NodeId to, CacheMessage message) {
        if (message instanceof CacheMessage.CacheOrders orders) {
            migrations += orders.ring().move() != null && !orders.ring().move().equals(ring.move()) ? 1 : 0;
            ring = orders.ring();
        }
        post(storageNodes.get(0), to, message);
    }

    @Override
    public List<Member> neighbours() {
        return shards.keySet().stream()
                .map(node -> new Member(node, "a", new Address("host", 1)))
                .toList();
    }

    @Override
    public Optional<Duration> launchPatience() {
        return Optional.of(Duration.ofSeconds(100));
    }

    @Override
    public void launch(NodeId node) {
        launchTimes.add(now);
        paidFor.add(node);
        after(launchMillis, () -> {
            if (paidFor.contains(node)) {
                start(node, CacheMessage.Role.LAUNCHED);
            }
        });
    }

    /** A node that is cut off cannot be stopped either, and goes on answering whoever reaches it. */
    @Override
    public void stop(NodeId node) {
        paidFor.remove(node);
        if (!cutOff.contains(node)) {
            shards.remove(node);
        }
    }

    @Override
    public void gaveUp(NodeId node, String reason, Duration pause) {}

    private Terms termsOf(CacheSettings settings, Map<Long, Long> allowances) {
        return new Terms(settings, allowances, Set.of(), Set.of(1L), 1, storageNodes.size(), 5_000);
    }

    private void start(NodeId node, CacheMessage.Role role) {
        shards.put(
                node, new Shard(new Owner(node, 1), role, random.nextLong(), (to, message) -> post(node, to, message)));
    }

    private void every(long millis, Runnable work) {
        after(millis, () -> {
            work.run();
            every(millis, work);
        });
    }

    /** To be cut off is to lose touch with the coordinator's node alone, which is the harder case. */
    private void post(NodeId from, NodeId to, CacheMessage message) {
        NodeId head = storageNodes.get(0);
        boolean remote = !from.equals(to);
        if ((remote && random.nextDouble() < faultChance)
                || (cutOff.contains(from) && to.equals(head))
                || (cutOff.contains(to) && from.equals(head))) {
            return;
        }
        do {
            after(
                    remote && random.nextDouble() < faultChance ? random.nextInt(3_000) : 1,
                    () -> deliver(from, to, message));
        } while (remote && random.nextDouble() < faultChance);
    }

    private void deliver(NodeId from, NodeId to, CacheMessage message) {
        if (message instanceof CacheMessage.ToShard toShard && shards.containsKey(to)) {
            shards.get(to).receive(from, toShard, now);
        }
        if (message instanceof CacheMessage.CacheOrders orders && routers.containsKey(to)) {
            routers.get(to).follow(orders.ring());
            post(to, from, observations.get(to).report(new Owner(to, 1), orders));
        } else if (message instanceof CacheMessage.CacheAnswer answer) {
            routers.get(to).receive(from, answer);
        } else if (message instanceof CacheMessage.ToCoordinator toCoordinator) {
            if (message instanceof CacheMessage.ShardReport report) {
                reports.put(from, report);
            }
            coordinator.receive(from, toCoordinator, now);
        } else if (message instanceof CacheMessage.Evicted eviction) {
            evicted.add(eviction);
        } else if (message instanceof CacheMessage.Dismissal) {
            shards.remove(to);
        }
    }
}
