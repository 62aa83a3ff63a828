package farthing.protocols.planner;

import farthing.protocols.layout.Layout;
import farthing.protocols.policy.CachePolicy;
import farthing.protocols.policy.Policy;
import farthing.protocols.topology.Topology;
import java.util.List;
import java.util.Objects;

/** The transfer price that a cache hit avoids. */
public final class Savings {
    private Savings() {}

    public static double usdPerByte(Topology topology, Policy policy, Plan plan, String site) {
        if (policy.cache() instanceof CachePolicy.Volatile own) {
            return Objects.requireNonNullElse(
                            own.missUsdPerGb(), topology.site(site).egressUsdPerGb())
                    / CostModel.BYTES_PER_GB;
        }
        Layout layout = plan.layout();
        List<String> senders = layout instanceof Layout.Eventual
                ? layout.sites().stream().filter(other -> !other.equals(site)).toList()
                : new AskingOrder(topology, layout, plan.routing(), site)
                        .route()
                        .sources();
        return senders.stream()
                        .mapToDouble(sender -> topology.egressUsdPerGb(sender, site))
                        .average()
                        .orElse(0)
                / CostModel.BYTES_PER_GB;
    }
}
