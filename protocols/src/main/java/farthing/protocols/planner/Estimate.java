package farthing.protocols.planner;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * How good a design is. Missing the targets by less counts before any saving.
 *
 * @param excessMs a weighted sum of the amounts by which the fastest routes miss the targets
 * @param complete false if the work was cut short, so that both figures are only floors
 */
record Estimate(Design design, double excessMs, double score, boolean complete) {
    static final Comparator<Estimate> BEST_FIRST =
            Comparator.comparingDouble(Estimate::excessMs).thenComparingDouble(Estimate::score);

    boolean meetsTargets() {
        return excessMs == 0;
    }

    /** Anything beats null. */
    boolean beats(@Nullable Estimate other, double rounding) {
        return other == null
                || excessMs < other.excessMs
                || (excessMs == other.excessMs && score < other.score - rounding);
    }
}
