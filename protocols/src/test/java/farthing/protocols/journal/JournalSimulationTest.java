package farthing.protocols.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class JournalSimulationTest {
    private static final long SEEDS = Long.getLong("journal.seeds", 300);
    private static final Long REPLAYED_SEED = Long.getLong("journal.seed");

    @Test
    void agreesAndRecoversUnderRandomFaults() {
        Set<String> reached = new HashSet<>();
        if (REPLAYED_SEED != null) {
            run(REPLAYED_SEED, reached);
            return;
        }
        for (long seed = 0; seed < SEEDS; seed++) {
            run(seed, reached);
        }

        assertThat(reached).contains("crash", "partition", "destroyed disk", "disk failure");
        assertThat(reached).containsAll(recordsOf(JournalMessage.class)).containsAll(recordsOf(JournalResult.class));
    }

    @Test
    void aSeedRunsTheSameWayTwice() {
        assertThat(run(7, new HashSet<>())).isEqualTo(run(7, new HashSet<>())).isNotEqualTo(run(8, new HashSet<>()));
    }

    private static long run(long seed, Set<String> reached) {
        try {
            return new JournalSimulation(seed, reached).run();
        } catch (AssertionError | RuntimeException failure) {
            throw new AssertionError(
                    failure + "\nReplay: mvn -pl protocols test -Dtest=JournalSimulationTest -Djournal.seed=" + seed,
                    failure);
        }
    }

    private static List<String> recordsOf(Class<?> family) {
        return Stream.of(family.getDeclaredClasses())
                .filter(Class::isRecord)
                .map(Class::getSimpleName)
                .toList();
    }
}
