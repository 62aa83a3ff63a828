package farthing.protocols.planner;

import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Routing;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Topology;
import java.util.Map;
import java.util.Set;

/** Plans for buckets with the throughput objective. */
public final class ThroughputPlans {
    private ThroughputPlans() {}

    public static Plan of(Topology topology, Policy policy, Set<String> sitesWithNodes, Layout layout) {
        Routing routing = routing(layout);
        Workload workload = policy.plannedWorkload(sitesWithNodes.size());
        return new Plan(
                layout,
                routing,
                workload == null ? null : new CostModel(topology, workload, sitesWithNodes).predict(layout, routing));
    }

    /** Every site is a standby, since a small write quorum saves no work if the others get the value anyway. */
    public static Routing routing(Layout layout) {
        return new Routing(Map.of(), Set.copyOf(layout.sites()));
    }
}
