package farthing.protocols.upload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class UploadSimulationTest {
    private static final int SEEDS = Integer.getInteger("uploads.seeds", 400);
    private static final long FIRST_SEED = Long.getLong("uploads.firstSeed", 0);

    @Test
    void withoutFaultsEveryTransferSucceedsAndRemindersLeadToAllGarbage() {
        assertThat(run(false)).contains("download after an overwrite", "repeated ending");
    }

    @Test
    void underFaultsObjectsStayWholeUploadsEndOnceAndGarbageGoes() {
        assertThat(run(true)).contains("census", "refused PUT", "repeated ending");
    }

    private static Set<String> run(boolean faulty) {
        Set<String> reached = new TreeSet<>();
        for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
            UploadSimulation simulation = new UploadSimulation(seed, faulty);
            try {
                simulation.run();
            } catch (AssertionError | RuntimeException failure) {
                throw new AssertionError(
                        "replay with -Duploads.firstSeed=" + seed + ": " + failure.getMessage(), failure);
            }
            reached.addAll(simulation.reached);
        }
        return reached;
    }
}
