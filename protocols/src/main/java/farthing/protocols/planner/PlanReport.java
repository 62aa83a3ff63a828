package farthing.protocols.planner;

import java.util.List;
import java.util.Map;

/**
 * A plan with what a person needs to judge it. Without a workload, the map and the list are empty.
 *
 * @param failures the site failures that the policy asks to survive
 * @param degraded by client site, the most that requests take with that many sites down
 */
public record PlanReport(Plan plan, int failures, Map<String, Latency> degraded, List<Baseline> baselines) {
    public PlanReport {
        degraded = Map.copyOf(degraded);
        baselines = List.copyOf(baselines);
    }
}
