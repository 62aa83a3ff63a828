package farthing.protocols.ring;

import static farthing.protocols.ring.SimulatedSite.settings;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.cache.Item;
import farthing.protocols.cache.Loads;
import farthing.protocols.data.Bytes;
import farthing.protocols.index.CacheKey;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Version;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** No read gives a value that was overwritten or deleted before it began, whatever happens to the ring. */
class RingSafetyTest {
    private static final int KEYS = 60;
    private static final CacheKey KEY = Loads.key(1);
    private static final Router.Invalidation NOTHING_SPILLED = then -> then.accept(true);

    /** A write's end stays open unless it is acknowledged. */
    private static final class Written {
        final long start;
        long end = Long.MAX_VALUE;

        Written(long start) {
            this.start = start;
        }
    }

    private final List<Written> writes = new ArrayList<>();
    private final long[] latestAcknowledgedStart = new long[KEYS];
    private int hits;

    @Test
    void underLossCrashesPartitionsAndResizing() {
        int migrations = 0;
        for (int seed = 0; seed < Integer.getInteger("ring.seeds", 40); seed++) {
            SimulatedSite site = new SimulatedSite(seed, 2, settings(200, 3, 3, true, 600));
            Arrays.fill(latestAcknowledgedStart, 0);
            site.faultChance = seed % 4 * 0.03;
            for (int step = 0; step < 6_000; step++) {
                if (site.random.nextInt(250) == 0) {
                    disturb(site);
                }
                request(site, seed);
                site.run(site.random.nextInt(40));
            }
            site.faultChance = 0;
            site.cutOff.clear();
            site.configure(settings(200, 1, 1, true, 600), Map.of());
            site.run(30_000);

            assertThat(site.paidFor).as("seed %d", seed).isEmpty();
            assertThat(site.shards.keySet()).as("seed %d", seed).containsExactlyElementsOf(site.storageNodes);
            assertThat(write(site, Loads.item(1))).isTrue();
            migrations += site.migrations;
        }
        assertThat(migrations).isGreaterThan(200);
        assertThat(hits).isGreaterThan(20_000);
    }

    @Test
    void missesWaitForOneFetchAndAWriteVoidsIt() {
        SimulatedSite site = started();
        Question.Look look = new Question.Look(0, true, Question.NO_TICKET);
        long ticket = ((Result.Ticketed) ask(site, look).get(0)).ticket();
        List<Result> second = ask(site, look);
        assertThat(second).isEmpty();

        write(site, Loads.item(2));
        ask(site, new Question.Fill(0, ticket, Loads.item(1), 0));

        assertThat(second).containsExactly(new Result.Cached(Loads.item(2), false));
        assertThat(ask(site, look)).isEqualTo(second);
    }

    @Test
    void aTicketThatArrivesTooLateKeepsNobodyWaiting() {
        List<CacheMessage.CacheAsk> sent = new ArrayList<>();
        SimulatedSite site = started();
        Router router = new Router(1, () -> site.now, (to, message) -> sent.add((CacheMessage.CacheAsk) message));
        router.follow(site.ring);
        router.ask(KEY, new Question.Look(0, true, Question.NO_TICKET), true, result -> {});
        site.run(1_500);
        router.tick();

        router.receive(
                site.storageNodes.get(0),
                new CacheMessage.CacheAnswer(sent.get(0).id(), new Result.Ticketed(77)));

        assertThat(sent.get(sent.size() - 1).question()).isEqualTo(new Question.Fill(0, 77, null, 0));
    }

    @Test
    void aWriteCancelsTheSpillOfTheValueBeforeIt() {
        SimulatedSite site = started();
        Item tooLarge = new Item(Version.NONE, Bytes.wrap(new byte[1_000]), Item.FOREVER, true);
        write(site, tooLarge);
        Question confirm = new Question.ConfirmSpill(site.evicted.get(0).ticket());
        assertThat(ask(site, new Question.Look(0, false, 0))).containsExactly(new Result.Cached(tooLarge, false));
        assertThat(ask(site, confirm)).containsExactly(Result.DONE);

        ask(site, new Question.Reserve());

        assertThat(ask(site, confirm)).containsExactly(Result.REFUSED);
    }

    private void request(SimulatedSite site, int seed) {
        Router router = site.routers.get(site.storageNodes.get(site.random.nextInt(2)));
        int key = site.random.nextInt(KEYS);
        if (site.random.nextInt(3) > 0) {
            long outdatedBefore = latestAcknowledgedStart[key];
            router.ask(
                    Loads.key(key),
                    new Question.Look(0, false, Question.NO_TICKET),
                    site.random.nextBoolean(),
                    result -> {
                        if (result instanceof Result.Cached cached) {
                            hits++;
                            assertThat(writes.get(Integer.parseInt(
                                                    cached.item().value().asUtf8()))
                                            .end)
                                    .as("seed %d, key %d, at %d", seed, key, site.now)
                                    .isGreaterThanOrEqualTo(outdatedBefore);
                        }
                    });
            return;
        }
        Item item = site.random.nextInt(5) == 0
                ? null
                : new Item(Version.NONE, Bytes.utf8(Integer.toString(writes.size())), Item.FOREVER, false);
        Written write = new Written(site.now);
        writes.add(write);
        router.write(
                0, Loads.key(key), item, then -> site.after(site.random.nextInt(50), () -> then.accept(true)), done -> {
                    if (done) {
                        write.end = site.now;
                        latestAcknowledgedStart[key] = Math.max(latestAcknowledgedStart[key], write.start);
                    }
                });
    }

    private static void disturb(SimulatedSite site) {
        List<NodeId> others = site.shards.keySet().stream()
                .filter(node -> !node.equals(site.storageNodes.get(0)))
                .toList();
        NodeId victim = others.get(site.random.nextInt(others.size()));
        int choice = site.random.nextInt(12);
        if (choice == 0) {
            site.replaceCoordinator();
        } else if (choice < 3 && !site.storageNodes.contains(victim)) {
            site.shards.remove(victim);
        } else if (choice < 5) {
            site.cutOff.add(victim);
            site.after(site.random.nextInt(10_000), () -> site.cutOff.remove(victim));
        } else {
            int nodes = site.random.nextInt(1, 6);
            site.configure(settings(200, nodes, nodes, true, 600), Map.of());
        }
    }

    private static SimulatedSite started() {
        SimulatedSite site = new SimulatedSite(1, 1, settings(10, 1, 1, true, 600));
        site.run(1_000);
        return site;
    }

    /** The list gets the answer whenever that comes. */
    private static List<Result> ask(SimulatedSite site, Question question) {
        List<Result> results = new ArrayList<>();
        site.routers.get(site.storageNodes.get(0)).ask(KEY, question, true, results::add);
        site.run(100);
        return results;
    }

    private static boolean write(SimulatedSite site, Item item) {
        List<Boolean> outcomes = new ArrayList<>();
        site.routers.get(site.storageNodes.get(0)).write(0, KEY, item, NOTHING_SPILLED, outcomes::add);
        site.run(100);
        return outcomes.contains(true);
    }
}
