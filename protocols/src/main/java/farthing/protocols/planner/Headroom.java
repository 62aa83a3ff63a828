package farthing.protocols.planner;

import static java.util.Objects.requireNonNull;

import farthing.protocols.policy.Slo;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Prefers a plan that leaves time for processing below each site's targets, since the model counts only round trips. */
final class Headroom {
    private static final double GET_MS = 20;
    private static final double PUT_MS = 50;

    /** Below what the autopilot reroutes for, so that it does not take the room back. */
    private static final double MAX_EXTRA_COST = 0.025;

    private Headroom() {}

    /** The planner gives the cheapest plan for other targets, or throws {@link NoLayoutException}. */
    static Plan preferred(Plan cheapest, Slo slo, Function<Slo, Plan> planner) {
        Prediction predicted = cheapest.prediction();
        Slo roomy = new Slo(less(slo.getMs(), GET_MS), less(slo.putMs(), PUT_MS), slo.getMeanMs(), slo.putMeanMs());
        if (predicted == null
                || predicted.latency().values().stream()
                        .allMatch(latency -> latency.getMs() <= Target.GET.limitMs(roomy)
                                && latency.putMs() <= Target.PUT.limitMs(roomy))) {
            return cheapest;
        }
        try {
            Plan other = planner.apply(roomy);
            return requireNonNull(other.prediction()).usdPerMonth() <= (1 + MAX_EXTRA_COST) * predicted.usdPerMonth()
                    ? other
                    : cheapest;
        } catch (NoLayoutException none) {
            return cheapest;
        }
    }

    private static @Nullable Double less(@Nullable Double target, double room) {
        return target == null ? null : Math.max(0, target - room);
    }
}
