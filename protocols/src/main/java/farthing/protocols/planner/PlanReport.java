package farthing.protocols.planner;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A plan with what a person needs to judge it. Without a workload, the map and the list are empty.
 *
 * @param failures the site failures that the policy asks to survive
 * @param degraded by client site, the most that requests take with that many sites down
 * @param media null unless the policy is of a cache bucket
 */
public record PlanReport(
        Plan plan,
        int failures,
        Map<String, Latency> degraded,
        List<Baseline> baselines,
        @Nullable List<Medium> media) {
    public PlanReport {
        degraded = Map.copyOf(degraded);
        baselines = List.copyOf(baselines);
    }
}
