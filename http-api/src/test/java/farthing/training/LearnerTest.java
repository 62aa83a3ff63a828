package farthing.training;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import farthing.json.Json;
import farthing.protocols.layout.Quorums;
import farthing.protocols.oracle.Forest;
import farthing.protocols.oracle.Model;
import farthing.protocols.oracle.Profile;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LearnerTest {
    @ParameterizedTest
    @EnumSource
    void itLearnsARuleWithinEachTolerance(Learner learner) {
        List<Measured> table = new ArrayList<>();
        for (double share : List.of(0.0, 0.1, 0.3, 0.7, 0.9, 1.0)) {
            for (long bytes : List.of(1_000L, 100_000L)) {
                table.add(peakingAt(share > 0.5 ? 1 : bytes > 1_000 ? 3 : 5, share, bytes));
            }
        }

        Model model = learner.learn(new Measurements(5, table));

        assertThat(model.choose(new Profile(0.2, 2_000, 950), 5, 0)).contains(new Quorums(1, 5));
        assertThat(model.choose(new Profile(0.2, 2_000, 950), 5, 1)).contains(new Quorums(2, 4));
        assertThat(model.choose(new Profile(0.2, 90_000, 950), 5, 1)).contains(new Quorums(3, 3));
        assertThat(model.choose(new Profile(0.8, 2_000, 950), 5, 0)).contains(new Quorums(5, 1));
        assertThat(model.choose(new Profile(0.8, 2_000, 950), 5, 1)).contains(new Quorums(4, 2));
    }

    @Test
    void boostingLearnsWhatOneOfItsTreesCannot() {
        List<Measured> table = IntStream.range(0, 10)
                .mapToObj(step -> peakingAt(2 + 2 * (step % 2), step / 10.0, 1_000))
                .toList();

        Forest forest = Learner.BOOSTED.learn(table, 1);

        assertThat(forest.trees().stream().map(Forest.Weighted::weight).distinct())
                .hasSizeGreaterThan(1);
        assertThat(table)
                .allSatisfy(workload -> assertThat(workload.profiles(1).stream().map(forest::writeQuorum))
                        .containsOnly(workload.best(1)));
    }

    @Test
    void aWorkloadIsScoredByTreesThatNeverSawIt() {
        Measurements opposites = new Measurements(5, List.of(peakingAt(5, 0, 8), peakingAt(2, 1, 8)));

        Score score = Score.heldOut(opposites, Learner.TREE, 0);

        assertThat(score.accuracy()).isZero();
        assertThat(score.meanLoss()).isCloseTo(0.3, within(1e-9));
        assertThat(score.worstLoss()).isCloseTo(0.3, within(1e-9));
        assertThat(score.fixedLoss()).isCloseTo(0.15, within(1e-9));
    }

    @Test
    void measurementsSurviveTheirFileAndNoneMayRepeat() {
        Measurements table = new Measurements(5, List.of(peakingAt(5, 0, 8), peakingAt(2, 1, 8)));
        String file = Json.pretty(MeasurementsJson.write(table));

        assertThat(MeasurementsJson.read(file.getBytes(UTF_8))).isEqualTo(table);
        assertThatThrownBy(() -> MeasurementsJson.read(
                        file.replace("\"writeShare\": 1.0", "\"writeShare\": 0").getBytes(UTF_8)))
                .hasMessageContaining("given twice");
        assertThatThrownBy(() -> MeasurementsJson.read(
                        file.replace("\"replicas\": 5", "\"replicas\": 6").getBytes(UTF_8)))
                .hasMessageContaining("workloads[0].requestsPerSecond.6 is missing");
    }

    /** Each step away from the best write quorum loses a tenth. */
    private static Measured peakingAt(int best, double writeShare, long objectBytes) {
        return new Measured(
                writeShare,
                objectBytes,
                16,
                IntStream.rangeClosed(1, 5)
                        .mapToObj(write -> 1_000.0 - 100 * Math.abs(write - best))
                        .toList());
    }
}
