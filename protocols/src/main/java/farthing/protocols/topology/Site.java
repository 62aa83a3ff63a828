package farthing.protocols.topology;

import java.util.Map;

/**
 * A region or data centre: the unit of failure, latency and price.
 *
 * @param egressUsdPerGbTo overrides the egress price by destination
 */
public record Site(
        String name,
        double egressUsdPerGb,
        Map<String, Double> egressUsdPerGbTo,
        double storageUsdPerGbMonth,
        CachePrices cachePrices) {
    public Site {
        egressUsdPerGbTo = Map.copyOf(egressUsdPerGbTo);
    }

    public Site(String name, double egressUsdPerGb, Map<String, Double> egressUsdPerGbTo, double storageUsdPerGbMonth) {
        this(name, egressUsdPerGb, egressUsdPerGbTo, storageUsdPerGbMonth, CachePrices.DEFAULT);
    }

    public double memoryUsdPerByteMonth() {
        return cachePrices.memoryUsdPerGbMonth() / 1e9;
    }
}
