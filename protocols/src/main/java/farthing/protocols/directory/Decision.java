package farthing.protocols.directory;

import farthing.protocols.layout.Layout;
import farthing.protocols.policy.Workload;
import org.jspecify.annotations.Nullable;

/**
 * What the autopilot made of a lasting change, with the figures it went by.
 *
 * @param layout the one that it chose or considered; the bucket's own if there was none to be had
 * @param workload with only the busiest of its client sites
 * @param missedAt the first site whose target was missed; null if none was, or only a mean
 */
public record Decision(
        long atMillis,
        Action action,
        Cause cause,
        Layout layout,
        Workload workload,
        @Nullable String missedAt,
        double usdPerMonthBefore,
        double usdPerMonthAfter,
        double moveUsd) {
    /** What it did. */
    public enum Action {
        MOVED,
        /** It kept the layout, and changed whom sites ask. */
        REROUTED,
        RECOMMENDED,
        /** A cheaper layout would not have repaid its move within the horizon. */
        DECLINED,
        /** No layout meets the targets. */
        STUCK;

        public boolean changesThePlan() {
            return this == MOVED || this == REROUTED;
        }
    }

    /** What had changed. */
    public enum Cause {
        WORKLOAD,
        PRICES,
        LATENCY,
        MISSED_TARGET,
        FORECAST
    }

    boolean repeats(Decision earlier) {
        return action == earlier.action
                && cause == earlier.cause
                && layout.equals(earlier.layout)
                && !action.changesThePlan();
    }
}
