package farthing.protocols.planner;

import static java.util.Objects.requireNonNull;

import farthing.protocols.policy.Slo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses between the exhaustive and the fast search, and bounds the work of both. */
final class Solver {
    /** Each further site multiplies the exhaustive search. */
    static final int MAX_EXHAUSTIVE_SITES = 10;

    // Each comes to a few seconds of one core.
    static final long MAX_EXHAUSTIVE_STEPS = 200_000_000;
    static final long MAX_FAST_STEPS = 200_000_000;

    private final Tariff tariff;
    private final int failures;
    private final @Nullable Shape pinned;

    /** With a pinned shape, the tariff's sites are the layout's. */
    Solver(Tariff tariff, int failures, @Nullable Shape pinned) {
        this.tariff = tariff;
        this.failures = failures;
        this.pinned = pinned;
    }

    /** @throws NoLayoutException if no layout is found that meets the targets */
    Plan solve(Slo slo) {
        return solve(slo, MAX_EXHAUSTIVE_STEPS, MAX_FAST_STEPS);
    }

    Plan solve(Slo slo, long exhaustiveSteps, long fastSteps) {
        boolean few = tariff.sites.size() <= MAX_EXHAUSTIVE_SITES;
        if (!few && pinned == null) {
            return fast(fastSteps).plan(slo);
        }
        List<Placement> placements =
                pinned == null ? Placements.all(tariff, slo, failures) : Placements.pinned(tariff, slo, pinned);
        Effort effort = new Effort(exhaustiveSteps);
        Plan searched = few ? new Search(tariff, slo, placements, effort).run() : null;
        if (searched != null && !effort.isSpent()) {
            return searched;
        }
        Plan improved = fast(fastSteps).planFrom(placements.get(0), slo);
        return searched != null && usd(searched) <= usd(improved) ? searched : improved;
    }

    FastSearch fast(long steps) {
        Space space = pinned == null ? Space.free(tariff, failures) : Space.pinned(tariff, pinned);
        return new FastSearch(tariff, failures, space, steps);
    }

    /** No layout is faster than this in any respect. */
    Placement unbeatable() {
        return pinned == null
                ? Placements.unbeatable(tariff, failures)
                : new BestQuorums(tariff, tariff.allSites()).place(pinned);
    }

    private static double usd(Plan plan) {
        return requireNonNull(plan.prediction()).usdPerMonth();
    }
}
