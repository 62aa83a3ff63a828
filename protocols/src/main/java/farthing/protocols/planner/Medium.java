package farthing.protocols.planner;

import farthing.protocols.policy.Workload;
import farthing.protocols.topology.CachePrices;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One way to hold a cache bucket's objects, after Chiu et al., §4.5. Every client site holds all of them.
 *
 * @param nodes at all sites together
 * @param hitMs the mean, if every object is as likely to be read
 */
public record Medium(Kind kind, long nodes, double usdPerMonth, double hitMs) {
    /** The choices. */
    public enum Kind {
        MEMORY,
        DISK,
        OBJECT,
        /** One memory node a site, which spills to object storage. */
        HYBRID
    }

    static List<Medium> compare(Topology topology, Workload workload, Set<String> sites) {
        CostModel model = new CostModel(topology, workload, sites);
        return Stream.of(Kind.values())
                .map(kind -> model.clients().stream()
                        .map(site -> at(topology.site(site), kind, workload, model.share(site)))
                        .reduce(new Medium(kind, 0, 0, 0), Medium::plus))
                .toList();
    }

    /** Its hit time is weighted by the site's share of the requests. */
    private static Medium at(Site site, Kind kind, Workload workload, double share) {
        CachePrices prices = site.cachePrices();
        double gb = (double) workload.objects() * workload.objectBytes() / CostModel.BYTES_PER_GB;
        double requests = workload.requestsPerSecond() * share * CostModel.SECONDS_PER_MONTH;
        double requestsUsd = requests / 1e6 * prices.objectUsdPerMillionRequests();
        return switch (kind) {
            case MEMORY ->
                onNodes(
                        kind,
                        prices,
                        gb / prices.nodeMemoryGb(),
                        gb * prices.memoryUsdPerGbMonth(),
                        share * prices.memoryHitMs());
            case DISK ->
                onNodes(
                        kind,
                        prices,
                        gb / prices.nodeDiskGb(),
                        gb * site.storageUsdPerGbMonth(),
                        share * prices.diskHitMs());
            case OBJECT ->
                new Medium(kind, 0, gb * prices.objectUsdPerGbMonth() + requestsUsd, share * prices.objectHitMs());
            case HYBRID -> {
                double memoryGb = Math.min(gb, prices.nodeMemoryGb());
                double spilled = gb == 0 ? 0 : 1 - memoryGb / gb;
                // A write deletes the spilled copy. When it is evicted, it takes a delete and a put.
                double storeRequests = workload.readRatio() * spilled + (1 - workload.readRatio()) * (1 + 2 * spilled);
                double storeUsd = (spilled == 0 ? 0 : gb * prices.objectUsdPerGbMonth()) + storeRequests * requestsUsd;
                yield onNodes(
                        kind,
                        prices,
                        1,
                        memoryGb * prices.memoryUsdPerGbMonth() + storeUsd,
                        share * (prices.memoryHitMs() + spilled * prices.objectHitMs()));
            }
        };
    }

    private static Medium onNodes(Kind kind, CachePrices prices, double filled, double usd, double hitMs) {
        long nodes = Math.max(1, (long) Math.ceil(filled));
        return new Medium(kind, nodes, nodes * prices.nodeUsdPerMonth() + usd, hitMs);
    }

    private Medium plus(Medium other) {
        return new Medium(kind, nodes + other.nodes, usdPerMonth + other.usdPerMonth, hitMs + other.hitMs);
    }
}
