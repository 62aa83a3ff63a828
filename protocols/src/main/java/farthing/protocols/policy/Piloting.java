package farthing.protocols.policy;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What the owner tells a bucket's autopilot.
 *
 * @param horizonSeconds within which a move's saving must repay it
 */
public record Piloting(
        Mode mode, long horizonSeconds, @Nullable Forecast forecast) {
    public static final Piloting DEFAULT =
            new Piloting(Mode.ON, Duration.ofDays(30).toSeconds(), null);

    /** How far the autopilot may go. */
    public enum Mode {
        ON,
        /** It records what it would do, and changes nothing. */
        RECOMMEND,
        OFF
    }

    /** A workload that is expected from some time on. */
    public record Forecast(long startMillis, Workload workload) {}
}
