package farthing.protocols.policy;

import farthing.protocols.cache.Item;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The load that a bucket is planned for.
 *
 * @param clients each site's weight among the requests; empty when all sites send equally
 * @param cacheHitRate the part of the bytes read that the site cache supplies
 */
public record Workload(
        double requestsPerSecond,
        double readRatio,
        long objectBytes,
        long objects,
        Map<String, Double> clients,
        @Nullable Double cacheHitRate) {
    public Workload {
        clients = Map.copyOf(clients);
    }

    public Workload(
            double requestsPerSecond, double readRatio, long objectBytes, long objects, Map<String, Double> clients) {
        this(requestsPerSecond, readRatio, objectBytes, objects, clients, null);
    }

    /**
     * Estimates the hit rate as if all objects were as likely to be asked for. A read hits if its object fits, and was
     * read at the same site since its last write.
     */
    Workload throughCache(long cacheBytes, int sites) {
        double fitting = Math.min(1, cacheBytes / Math.max(1, (double) objects * Item.chargeFor(objectBytes)));
        long clientSites = clients.isEmpty()
                ? sites
                : clients.values().stream().filter(weight -> weight > 0).count();
        double readsHere = readRatio / Math.max(1, clientSites);
        return new Workload(
                requestsPerSecond,
                readRatio,
                objectBytes,
                objects,
                clients,
                fitting * readsHere / (readsHere + 1 - readRatio));
    }

    /** The part of the reads whose values come from the replicas. */
    public double fetchedShare() {
        return cacheHitRate == null ? 1 : 1 - cacheHitRate;
    }

    public Workload withClients(Map<String, Double> others) {
        return new Workload(requestsPerSecond, readRatio, objectBytes, objects, others, cacheHitRate);
    }
}
