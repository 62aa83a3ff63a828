package farthing.protocols.autopilot;

import farthing.protocols.layout.Layout;
import farthing.protocols.planner.CostModel;
import farthing.protocols.planner.Plan;
import farthing.protocols.replica.Contents;
import farthing.protocols.topology.Topology;
import java.util.Set;

/** What copying a bucket to another layout takes. */
final class MoveCost {
    /** The listing row and the messages for one key at one replica. */
    private static final double KEY_BYTES = 400;

    /** Well below what moves reach, so that one ahead of a forecast ends in time. */
    private static final double BYTES_PER_SECOND = 10e6;

    private static final double KEYS_PER_SECOND = 500;

    private MoveCost() {}

    /** The old layout's first site reads each value, and writes it to the new sites that keep values. */
    static double usd(Topology topology, Plan from, Plan to, Contents contents) {
        String mover = from.layout().sites().get(0);
        boolean inPlace = from.layout() instanceof Layout.Abd
                && to.layout() instanceof Layout.Abd
                && Set.copyOf(from.layout().sites())
                        .equals(Set.copyOf(to.layout().sites()));
        double valueBytes = inPlace ? 0 : contents.valueBytes();
        int oldK = from.layout().payloadsNeeded();
        double meanInbound = from.layout().sites().stream()
                .skip(1)
                .mapToDouble(site -> topology.egressUsdPerGb(site, mover))
                .average()
                .orElse(0);
        double priced = valueBytes * (oldK - 1) / oldK * meanInbound;
        for (String site : to.layout().sites()) {
            double payloads = to.routing().standby().contains(site)
                    ? 0
                    : valueBytes / to.layout().payloadsNeeded();
            priced += (payloads + contents.objects() * KEY_BYTES) * topology.egressUsdPerGb(mover, site);
        }
        return priced / CostModel.BYTES_PER_GB + (inPlace ? rerouteUsd(topology, from, to, contents) : 0);
    }

    /** Sites that stop standing by get each value when it is next read. */
    static double rerouteUsd(Topology topology, Plan from, Plan to, Contents contents) {
        String mover = from.layout().sites().get(0);
        double prices = from.layout().sites().stream()
                .filter(site -> from.routing().standby().contains(site)
                        && !to.routing().standby().contains(site))
                .mapToDouble(site -> Math.max(
                        topology.egressUsdPerGb(mover, site),
                        topology.site(site).egressUsdPerGb()))
                .sum();
        return prices * contents.valueBytes() / to.layout().payloadsNeeded() / CostModel.BYTES_PER_GB;
    }

    static long millis(Contents contents) {
        return Math.round(1_000 * (contents.valueBytes() / BYTES_PER_SECOND + contents.objects() / KEYS_PER_SECOND));
    }
}
