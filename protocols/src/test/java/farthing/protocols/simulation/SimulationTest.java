package farthing.protocols.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.simulation.Simulation.Report;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SimulationTest {
    /** With this many, the runs must have reached every kind of event. */
    private static final int COVERING_SEEDS = 1_000;

    private static final long SEEDS = Long.getLong("simulation.seeds", 300);
    private static final long FIRST_SEED = Long.getLong("simulation.first", 0);

    @Test
    void survivesRandomFaults() {
        Set<Enum<?>> reached = ConcurrentHashMap.newKeySet();

        seeds(SEEDS)
                .forEach(seed -> reached.addAll(
                        run(seed, Variant.STANDARD, "survivesRandomFaults").reached()));

        if (SEEDS >= COVERING_SEEDS) {
            assertThat(reached).contains(Fault.values()).contains(Milestone.values());
        }
    }

    @Test
    void survivesRandomFaultsWhileQuorumsAreTuned() {
        Set<Enum<?>> reached = ConcurrentHashMap.newKeySet();
        seeds(Math.max(1, SEEDS / 5))
                .forEach(seed -> reached.addAll(run(seed, Variant.TUNED, "survivesRandomFaultsWhileQuorumsAreTuned")
                        .reached()));

        if (SEEDS >= COVERING_SEEDS) {
            assertThat(reached)
                    .contains(Fault.values())
                    .contains(Retuning.values())
                    .contains(Milestone.SWEEP_COPY, Milestone.SWEEP_RESUMED, Milestone.WRITE_REFUSED)
                    .contains(Milestone.PURGE, Milestone.FLOOR_CARRY, Milestone.TRUNCATED_LISTING);
        }
    }

    @Test
    void anEventualBucketConvergesAndLosesNothing() {
        Set<Enum<?>> reached = ConcurrentHashMap.newKeySet();
        seeds(Math.max(1, SEEDS / 4))
                .forEach(seed -> reached.addAll(run(seed, Variant.EVENTUAL, "anEventualBucketConvergesAndLosesNothing")
                        .reached()));

        if (SEEDS >= COVERING_SEEDS) {
            assertThat(reached)
                    .contains(Fault.values())
                    .contains(
                            Milestone.PURGE,
                            Milestone.MOVE_OF_SITES,
                            Milestone.MOVE_FOR_REBUILD,
                            Milestone.BUCKET_DELETED);
        }
    }

    @Test
    void movesFailNoRequestAndAddFewRounds() {
        seeds(Math.max(1, SEEDS / 10))
                .forEach(seed -> run(seed, Variant.FAULT_FREE, "movesFailNoRequestAndAddFewRounds"));
    }

    @Test
    void aSeedRunsTheSameWayTwice() {
        List<Long> first = traces();

        assertThat(traces()).isEqualTo(first).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @EnumSource(names = {"SHARED_WRITER_ID", "AGREEMENT_SETTLES", "MISPRINTED_QUORUMS"})
    void randomSearchFindsABrokenRule(Variant variant) {
        assertThat(LongStream.range(0, COVERING_SEEDS).anyMatch(seed -> breaksLinearizability(seed, variant)))
                .isTrue();
    }

    private static boolean breaksLinearizability(long seed, Variant variant) {
        try {
            new Simulation(seed, variant).run();
            return false;
        } catch (Invariant.Broken broken) {
            return broken.invariant == Invariant.HISTORY_IS_LINEARIZABLE;
        } catch (IllegalArgumentException mixedFragments) {
            // Two values under one tag can also reach the decoder together, which is not the evidence asked for.
            return false;
        }
    }

    private static List<Long> traces() {
        return LongStream.range(0, 20)
                .mapToObj(seed ->
                        run(seed, Variant.STANDARD, "survivesRandomFaults").trace())
                .toList();
    }

    private static LongStream seeds(long count) {
        return LongStream.range(FIRST_SEED, FIRST_SEED + count).parallel();
    }

    private static Report run(long seed, Variant variant, String test) {
        try {
            return new Simulation(seed, variant).run();
        } catch (AssertionError | RuntimeException failure) {
            throw new AssertionError(
                    failure + "\nReplay: mvn -pl protocols test -Dtest='SimulationTest#" + test
                            + "' -Dsimulation.seeds=1 -Dsimulation.first=" + seed,
                    failure);
        }
    }
}
