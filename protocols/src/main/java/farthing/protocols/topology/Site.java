package farthing.protocols.topology;

import java.util.Map;

/**
 * A region or data centre: the unit of failure, latency and price.
 *
 * @param egressUsdPerGbTo overrides the egress price by destination
 */
public record Site(
        String name, double egressUsdPerGb, Map<String, Double> egressUsdPerGbTo, double storageUsdPerGbMonth) {
    public Site {
        egressUsdPerGbTo = Map.copyOf(egressUsdPerGbTo);
    }
}
