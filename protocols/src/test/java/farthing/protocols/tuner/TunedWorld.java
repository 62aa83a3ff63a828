package farthing.protocols.tuner;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Directory;
import farthing.protocols.directory.Group;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.Tenant;
import farthing.protocols.directory.TuningStep;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.oracle.Model;
import farthing.protocols.placement.GroupState;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Planner;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.TunerSettings;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import farthing.protocols.view.View;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Five proxies with their monitors, the tuner and the directory, under a closed loop of clients. A request takes the
 * time that {@link #cost} gives it, and managers finish each move at once.
 */
final class TunedWorld implements Peers, Tuner.Effects {
    static final List<String> SITES = List.of("a", "b", "c", "d", "e");
    static final Quorums FOR_READS = new Quorums(1, 5);
    static final Quorums FOR_WRITES = new Quorums(5, 1);

    private static final double BUSY_MILLIS_PER_TICK = 800;

    /** One tenant's requests. Keys are drawn with a chance that falls with their rank. */
    record Load(long tenant, String prefix, int keys, double writeShare, double weight) {}

    interface Cost {
        double millis(boolean write, Quorums quorums);
    }

    final Set<NodeId> down = new HashSet<>();
    final Set<NodeId> silent = new HashSet<>();
    final List<TuningStep> steps = new ArrayList<>();
    final List<Long> stepMillis = new ArrayList<>();
    List<Load> loads = List.of();
    Cost cost = (write, quorums) -> 1 + 0.3 * quorums.read() + (write ? quorums.write() : 0);
    Optional<Model> model = Optional.empty();
    double clients = 1;
    Catalog catalog;

    private final Random random = new Random(1);
    private final Map<NodeId, Monitor> monitors = new TreeMap<>();
    private final Deque<Runnable> mail = new ArrayDeque<>();
    private Tuner tuner = new Tuner(this, this);
    private long now;

    TunedWorld(int tolerate, TunerSettings settings) {
        Map<String, Map<String, Double>> trips = new HashMap<>();
        List<Member> members = new ArrayList<>();
        for (String site : SITES) {
            trips.put(site, SITES.stream().collect(Collectors.toMap(other -> other, other -> 0.1)));
            NodeId id = new NodeId(members.size() + 1L);
            members.add(new Member(id, site, new Address("host", members.size() + 1)));
            monitors.put(id, new Monitor(random));
        }
        catalog = Catalog.founding(
                1,
                new Topology(
                        SITES.stream()
                                .map(site -> new Site(site, 0.1, Map.of(), 0.1))
                                .toList(),
                        trips),
                members);
        put("tuned", policy(tolerate, settings, Map.of()));
    }

    static Policy policy(int tolerate, @Nullable TunerSettings settings, Map<Key, Quorums> overrides) {
        return new Policy(
                tolerate,
                Slo.NONE,
                null,
                new Layout.Abd(SITES, 3, 3),
                overrides,
                null,
                1,
                Piloting.DEFAULT,
                settings,
                null,
                null);
    }

    void put(String name, Policy policy) {
        Plan plan = Planner.plan(catalog.topology(), policy, catalog.activeSites(), "a");
        apply(new Instruction.PutBucket(name, policy, plan, "a", 0, false, Tenant.ROOT));
    }

    Bucket bucket() {
        return catalog.buckets().get("tuned");
    }

    Setting setting() {
        return Setting.of(bucket());
    }

    List<TuningStep.Action> actions() {
        return steps.stream().map(TuningStep::action).toList();
    }

    void restartTuner() {
        tuner = new Tuner(this, this);
    }

    /** Returns the number of requests served. */
    long run(int rounds) {
        long served = 0;
        for (int tick = 0; tick < 4 * rounds; tick++) {
            now += Tuner.TICK.toMillis();
            served += serve();
            tuner.tick(outlook());
            while (!mail.isEmpty()) {
                mail.remove().run();
            }
        }
        return served;
    }

    void apply(Instruction instruction) {
        amend(instruction);
        for (Bucket bucket : catalog.buckets().values()) {
            for (int index = 0; index < Bucket.GROUPS; index++) {
                Group group = bucket.groups().get(index);
                if (!group.isSettled()) {
                    View view = new View.Stable(
                            group.state().view().epoch() + 2, group.target().inStore(1));
                    GroupState state = new GroupState(
                            group.state().sequence() + 1,
                            null,
                            group.target().revision(),
                            view,
                            GroupState.Progress.NONE);
                    amend(new Instruction.Report(Map.of(bucket.groupId(index), state)));
                }
            }
        }
        monitors.values().forEach(monitor -> monitor.follow(catalog, now));
    }

    @Override
    public void send(NodeId to, TunerMessage message) {
        TunerMessage.SampleWanted wanted = (TunerMessage.SampleWanted) message;
        assertThat(down).doesNotContain(to);
        if (!silent.contains(to)) {
            Sample sample = monitors.get(to).take(wanted.bucket(), now);
            mail.add(() ->
                    tuner.receive(to, new TunerMessage.Sampled(wanted.bucket(), wanted.round(), sample), outlook()));
        }
    }

    @Override
    public void instruct(Instruction.Tune instruction) {
        steps.add(instruction.step());
        stepMillis.add(now);
        mail.add(() -> apply(instruction));
    }

    @Override
    public boolean isUp(NodeId node) {
        return !down.contains(node);
    }

    @Override
    public Duration roundTrip(NodeId node) {
        return Duration.ZERO;
    }

    private void amend(Instruction instruction) {
        Directory.decide(catalog, Directory.NO_RECEIPT, instruction)
                .ifPresent(amendment -> catalog = catalog.amended(amendment));
    }

    private Tuner.Outlook outlook() {
        return new Tuner.Outlook(catalog, model, now, now);
    }

    /** Quorums are taken from the groups' views, as a proxy takes them. */
    private long serve() {
        Bucket bucket = bucket();
        List<Monitor> proxies = List.copyOf(monitors.values());
        long served = 0;
        for (double busy = 0; !loads.isEmpty() && busy < BUSY_MILLIS_PER_TICK * clients; served++) {
            Load load = draw();
            Key key = Key.of(load.prefix() + (int) Math.pow(load.keys() + 1, random.nextDouble()));
            Layout layout = bucket.groups()
                    .get(bucket.groupOf(key).index())
                    .state()
                    .view()
                    .placements()
                    .get(0)
                    .layoutFor(key);
            boolean write = random.nextDouble() < load.writeShare();
            double millis = cost.millis(write, new Quorums(layout.queryQuorum(), layout.settleQuorum()));
            proxies.get(random.nextInt(proxies.size())).served(bucket.id(), load.tenant(), key, write, 16_000, millis);
            busy += millis;
        }
        return served;
    }

    private Load draw() {
        double point =
                random.nextDouble() * loads.stream().mapToDouble(Load::weight).sum();
        for (Load load : loads) {
            point -= load.weight();
            if (point < 0) {
                return load;
            }
        }
        return loads.get(0);
    }
}
