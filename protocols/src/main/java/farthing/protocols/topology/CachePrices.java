package farthing.protocols.topology;

import java.util.Iterator;
import java.util.List;

/**
 * What a site charges for the media that a cache can use, and how fast they are. Disks cost the site's storage price.
 *
 * @param nodeUsdPerMonth for a node without its memory and disk
 */
public record CachePrices(
        double memoryUsdPerGbMonth,
        double nodeUsdPerMonth,
        double nodeMemoryGb,
        double nodeDiskGb,
        double objectUsdPerGbMonth,
        double objectUsdPerMillionRequests,
        double memoryHitMs,
        double diskHitMs,
        double objectHitMs) {
    public static final CachePrices DEFAULT = new CachePrices(5, 10, 16, 1_000, 0.023, 0.4, 1, 4, 40);

    /** The inverse of {@link #figures}. */
    public static CachePrices of(List<Double> figures) {
        Iterator<Double> each = figures.iterator();
        return new CachePrices(
                each.next(),
                each.next(),
                each.next(),
                each.next(),
                each.next(),
                each.next(),
                each.next(),
                each.next(),
                each.next());
    }

    public List<Double> figures() {
        return List.of(
                memoryUsdPerGbMonth,
                nodeUsdPerMonth,
                nodeMemoryGb,
                nodeDiskGb,
                objectUsdPerGbMonth,
                objectUsdPerMillionRequests,
                memoryHitMs,
                diskHitMs,
                objectHitMs);
    }
}
