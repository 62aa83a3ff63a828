package farthing.protocols.tuner;

import static farthing.protocols.tuner.TunedWorld.FOR_READS;
import static farthing.protocols.tuner.TunedWorld.FOR_WRITES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.OverrideRoom;
import farthing.protocols.directory.TuningStep.Action;
import farthing.protocols.layout.Quorums;
import farthing.protocols.node.NodeId;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.TunerSettings;
import farthing.protocols.tuner.TunedWorld.Load;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TunerTest {
    private static final Key READ = Key.of("a1");
    private static final Key WRITTEN = Key.of("b1");

    private TunedWorld world = twoTenants(0, TunerSettings.DEFAULT);

    @Test
    void theHeadIsTunedInStepsThenTheTailAndAgainAfterASwap() {
        long untuned = world.run(1);
        world.run(30);

        assertThat(world.actions()).startsWith(Action.HEAD).containsSubsequence(Action.TAIL, Action.SETTLED);
        assertThat(world.actions()).doesNotContain(Action.UNDONE);
        assertThat(world.steps)
                .filteredOn(step -> step.action() == Action.HEAD)
                .allMatch(step -> step.keys().added() <= TunerSettings.DEFAULT.topKeys());
        assertThat(List.of(world.setting().of(READ), world.setting().of(WRITTEN)))
                .containsExactly(FOR_READS, FOR_WRITES);
        assertThat(world.setting().overrides())
                .doesNotContainValue(world.setting().tail());
        assertThat((double) world.run(1)).isGreaterThan(1.25 * untuned);

        world.steps.clear();
        world.loads = List.of(new Load(1, "a", 300, 0.99, 1), new Load(2, "b", 300, 0.05, 1));
        world.run(30);

        assertThat(world.steps.get(0).afterShift()).isTrue();
        assertThat(List.of(world.setting().of(READ), world.setting().of(WRITTEN)))
                .containsExactly(FOR_WRITES, FOR_READS);
        assertThat((double) world.run(1)).isGreaterThan(1.25 * untuned);
    }

    @Test
    void aSteadyWorkloadIsLeftAlone() {
        world.loads =
                List.of(new Load(1, "a", 20, 0.05, 1), new Load(2, "b", 20, 0.99, 1), new Load(3, "c", 20, 0.2, 1));
        world.run(30);
        world.steps.clear();

        world.run(60);

        assertThat(world.steps).isEmpty();
    }

    @Test
    void twoKeysOfOneTenantThatTradePlacesAreNoticed() {
        world.loads = List.of(new Load(1, "a", 3, 0.05, 1), new Load(1, "b", 3, 0.99, 1));
        world.run(12);
        world.loads = List.of(new Load(1, "a", 3, 0.99, 1), new Load(1, "b", 3, 0.05, 1));

        world.run(4);

        assertThat(List.of(world.setting().of(READ), world.setting().of(WRITTEN)))
                .containsExactly(FOR_WRITES, FOR_READS);
    }

    @Test
    void theHeadEndsOnceTheGainIsBelowTheThreshold() {
        world = twoTenants(0, new TunerSettings(Piloting.Mode.ON, 2, 2, 0.5, 1, 10));

        world.run(6);

        assertThat(world.actions()).containsExactly(Action.HEAD, Action.HEAD, Action.TAIL);
    }

    @Test
    void nothingChangesDuringTheQuarantine() {
        world = twoTenants(0, new TunerSettings(Piloting.Mode.ON, 8, 3, 0, 4, 10));

        world.run(12);

        assertThat(world.stepMillis).containsExactly(1_250L, 6_250L, 11_250L);
    }

    @Test
    void aChangeThatMakesThingsWorseIsUndoneAndNotSoonRepeated() {
        world.loads = List.of(new Load(1, "a", 3, 0.05, 1));
        world.cost = (write, quorums) -> quorums.write() == 3 ? 2 : 4;

        world.run(12);

        assertThat(world.actions()).startsWith(Action.HEAD, Action.UNDONE).containsOnlyOnce(Action.HEAD);
        assertThat(world.steps.get(1).gain()).isCloseTo(-0.5, within(0.05));
        assertThat(world.setting()).isEqualTo(new Setting(new Quorums(3, 3), Map.of()));
    }

    @Test
    void aMachineThatIsSlowEveryFewRoundsUndoesNothing() {
        TunedWorld.Cost usual = world.cost;
        for (int round = 0; round < 60; round++) {
            double slowdown = round % 5 < 3 ? 1.5 : 1;
            world.cost = (write, quorums) -> slowdown * usual.millis(write, quorums);
            world.run(1);
        }

        assertThat(world.actions()).contains(Action.TAIL).doesNotContain(Action.UNDONE);
    }

    @Test
    void withFewRequestsARoundItStillFindsMostOfTheKeysThatMatter() {
        world.loads = List.of(new Load(1, "a", 1_000, 0.05, 3), new Load(2, "b", 1_000, 0.99, 1));
        world.put("tuned", TunedWorld.policy(0, new TunerSettings(Piloting.Mode.ON, 128, 3, 0.01, 1, 1_000), Map.of()));
        world.clients = 0.4;
        world.run(50);

        assertThat(0.75 * shareWith("a", FOR_READS) + 0.25 * shareWith("b", FOR_WRITES))
                .isGreaterThan(0.94);
    }

    @Test
    void theTailGoesToTheTenantWithTheMostRequestsBeyondTheOverrides() {
        world.loads = List.of(new Load(1, "a", 3_000, 0.05, 2), new Load(2, "b", 3_000, 0.99, 1));
        world.clients = 4;
        world.run(30);

        assertThat(world.setting().tail()).isEqualTo(FOR_READS);
        assertThat(world.setting().of(WRITTEN)).isEqualTo(FOR_WRITES);
    }

    @Test
    void whereRequestsWaitForWorkAFewSlowLinksDoNotDecide() {
        world.apply(new Instruction.SetRoundTrips(Map.of("e", Map.of("a", 15.0, "b", 15.0, "c", 15.0, "d", 15.0))));
        world.loads = List.of(new Load(1, "b", 3, 0.99, 1));
        world.cost = (write, quorums) -> 60 + 20 * quorums.write();
        world.run(12);

        assertThat(world.setting().of(WRITTEN)).isEqualTo(FOR_WRITES);

        world.steps.clear();
        world.cost = (write, quorums) -> 2;
        world.clients = 0.01;
        world.run(1);
        assertThat(world.steps).as("after one idle moment").isEmpty();
    }

    @Test
    void clientsThatAskForLessUndoNothing() {
        world.run(2);
        world.clients = 0.3;

        world.run(6);

        assertThat(world.actions()).contains(Action.HEAD).doesNotContain(Action.UNDONE);
    }

    @Test
    void neitherASilentNorADeadProxyHoldsItUpAndToleranceIsKept() {
        world = twoTenants(1, TunerSettings.DEFAULT);
        world.silent.add(new NodeId(4));
        world.down.add(new NodeId(5));

        world.run(10);

        assertThat(List.of(world.setting().of(READ), world.setting().of(WRITTEN)))
                .containsExactly(new Quorums(2, 4), new Quorums(4, 2));
    }

    @Test
    void noQuorumIsChosenThatTheNodesUpCannotGive() {
        world.down.add(new NodeId(5));

        world.run(10);

        assertThat(world.setting().of(READ)).isEqualTo(new Quorums(2, 4));
    }

    @Test
    void overridesExpireWhenTheirKeysCoolAlsoAfterAFailover() {
        world.run(20);
        assertThat(world.setting().overrides()).isNotEmpty();
        world.restartTuner();
        world.loads = List.of();

        world.run(TunerSettings.DEFAULT.coolRounds() + 2);

        assertThat(world.actions()).endsWith(Action.EXPIRED);
        assertThat(world.setting().overrides()).isEmpty();
    }

    @Test
    void aBusyTenantCannotTakeAQuietOnesOverrides() {
        String padding = "-".repeat(200);
        world.loads = List.of(
                new Load(1, "busy" + padding, 2_000, 0, 20),
                new Load(2, "quiet" + padding, 30, 0, 1),
                new Load(3, "writer", 100_000, 1, 40));

        world.run(30);

        Map<Key, Quorums> overrides = world.setting().overrides();
        // A key that has cooled since the tuner settled leaves its room empty.
        assertThat(world.actions()).contains(Action.EXPIRED);
        assertThat(OverrideRoom.slots(overrides))
                .isBetween(OverrideRoom.BUCKET_SLOTS * 90 / 100, OverrideRoom.BUCKET_SLOTS);
        assertThat(overrides.keySet().stream().filter(key -> key.startsWith(Key.of("quiet"))))
                .hasSizeGreaterThan(12);
    }

    @Test
    void theOwnersOverridesStand() {
        world.put("tuned", TunedWorld.policy(0, TunerSettings.DEFAULT, Map.of(READ, new Quorums(4, 2))));

        world.run(10);

        assertThat(world.setting().overrides()).isNotEmpty().doesNotContainKey(READ);
        assertThat(world.bucket().overrides()).containsEntry(READ, new Quorums(4, 2));
    }

    @Test
    void recommendingChangesNothing() {
        world = twoTenants(0, new TunerSettings(Piloting.Mode.RECOMMEND, 128, 3, 0.01, 1, 10));

        world.run(30);

        assertThat(world.bucket().tuned().steps())
                .hasSizeBetween(1, 6)
                .allMatch(step ->
                        step.action() == Action.RECOMMENDED && step.keys().added() > 0);
        assertThat(world.bucket().epoch()).isOne();
    }

    @Test
    void newSettingsKeepWhatWasTunedAndAnotherPolicyDropsIt() {
        world.run(20);
        Setting tuned = world.setting();

        world.put("tuned", TunedWorld.policy(0, new TunerSettings(Piloting.Mode.OFF, 1, 1, 0, 1, 1), Map.of()));
        world.run(5);
        assertThat(world.setting()).isEqualTo(tuned);

        world.put("tuned", TunedWorld.policy(1, TunerSettings.DEFAULT, Map.of()));
        assertThat(world.setting()).isEqualTo(new Setting(new Quorums(3, 3), Map.of()));
    }

    @Test
    void theDirectoryRefusesStaleUnsafeAndOversizedSteps() {
        world = twoTenants(1, TunerSettings.DEFAULT);
        world.run(2);
        Bucket before = world.bucket();
        long revision = before.tuned().revision();
        Quorums majority = new Quorums(3, 3);
        Map<Key, Quorums> many = IntStream.rangeClosed(0, OverrideRoom.BUCKET_SLOTS)
                .boxed()
                .collect(Collectors.toMap(index -> Key.of("k" + index), index -> majority));

        tune(revision - 1, majority, Map.of());
        tune(revision, new Quorums(2, 3), Map.of());
        tune(revision, majority, Map.of(READ, FOR_READS));
        tune(revision, majority, many);
        assertThat(world.bucket()).isEqualTo(before);

        tune(revision, majority, Map.of());
        assertThat(world.bucket().overrides()).isEmpty();
    }

    @Test
    void manyTunedBucketsShareTheClustersRoom() {
        IntStream.range(0, 31)
                .forEach(index -> world.put("other" + index, TunedWorld.policy(0, TunerSettings.DEFAULT, Map.of())));

        assertThat(OverrideRoom.allowance(world.catalog, world.bucket())).isEqualTo(256);
    }

    @Test
    void theSamplingRateRisesAsTheHeadIsTuned() {
        Monitor monitor = new Monitor(new Random(1));
        monitor.follow(world.catalog, 0);
        assertThat(sampledOfACoolKey(monitor)).isBetween(400.0, 600.0);

        world.run(2);
        monitor.follow(world.catalog, 0);
        sampledOfACoolKey(monitor);

        assertThat(sampledOfACoolKey(monitor)).isEqualTo(5_000);
    }

    @Test
    void theSketchFindsTheHeadAmongFarMoreKeysThanItHasCounters() {
        KeySketch sketch = new KeySketch();
        for (int index = 0; index < 50_000; index++) {
            sketch.add(Key.of(index % 20 < 2 ? "hot" + index % 20 : "cold" + index), new Traffic(1, 0, 1));
        }

        assertThat(sketch.top(Integer.MAX_VALUE))
                .hasSize(KeySketch.COUNTERS)
                .extracting(Map.Entry::getKey)
                .startsWith(Key.of("hot0"), Key.of("hot1"));
    }

    /** Of the requests for 1,000 keys. */
    private double shareWith(String prefix, Quorums quorums) {
        return IntStream.rangeClosed(1, 1_000)
                .filter(rank -> world.setting().of(Key.of(prefix + rank)).equals(quorums))
                .mapToDouble(rank -> Math.log1p(1.0 / rank) / Math.log(1_001))
                .sum();
    }

    private double sampledOfACoolKey(Monitor monitor) {
        Key cool = Key.of("cool");
        for (int request = 0; request < 10_000; request++) {
            monitor.served(world.bucket().id(), 1, request % 2 == 0 ? READ : cool, false, 1, 1);
        }
        return monitor.take(world.bucket().id(), 1).keys().stream()
                .filter(hot -> hot.key().equals(cool))
                .mapToDouble(Sample.HotKey::seen)
                .sum();
    }

    private void tune(long revision, Quorums tail, Map<Key, Quorums> overrides) {
        Bucket bucket = world.bucket();
        world.apply(new Instruction.Tune(bucket.id(), bucket.policy(), revision, tail, overrides, world.steps.get(0)));
    }

    private static TunedWorld twoTenants(int tolerate, TunerSettings settings) {
        TunedWorld world = new TunedWorld(tolerate, settings);
        world.loads = List.of(new Load(1, "a", 300, 0.05, 1), new Load(2, "b", 300, 0.99, 1));
        return world;
    }
}
