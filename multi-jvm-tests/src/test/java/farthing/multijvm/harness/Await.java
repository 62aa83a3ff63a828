package farthing.multijvm.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits for conditions. Deadlines only end a test that is stuck, so they are generous. */
public final class Await {
    public static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patienceSeconds", 90));
    private static final Duration POLL = Duration.ofMillis(100);

    private Await() {}

    public static void until(String goal, BooleanSupplier condition) {
        untilAsserted(goal, () -> assertThat(condition.getAsBoolean()).isTrue());
    }

    /** Waits until the assertions pass, and fails with their last complaint. */
    public static void untilAsserted(String goal, Runnable assertions) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            try {
                assertions.run();
                return;
            } catch (AssertionError notYet) {
                if (System.nanoTime() - deadline > 0) {
                    throw new AssertionError(
                            "waited " + PATIENCE.toSeconds() + " s until " + goal + ": " + notYet.getMessage(), notYet);
                }
            }
            pause(POLL);
        }
    }

    /** For pacing a load or holding a fault, never for letting something finish. */
    public static void pause(Duration time) {
        long end = System.nanoTime() + time.toNanos();
        for (long left = time.toNanos(); left > 0; left = end - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }
}
