package farthing.protocols.ring;

import farthing.protocols.cache.CacheSettings;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Tenant;
import farthing.protocols.policy.Policy;
import farthing.protocols.sizing.Caching;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * What the catalog says of one site's cache. Cache-only nodes have no catalog, and get this from the coordinator.
 *
 * @param allowances bytes at this site, by tenant
 * @param sharers the tenants without an allowance. Root joins them when it first uses a node.
 * @param spaces those of the buckets that may be cached here, as of the catalog's version
 * @param storageNodes how many the site has
 */
public record Terms(
        CacheSettings settings,
        Map<Long, Long> allowances,
        Set<Long> sharers,
        Set<Long> spaces,
        long catalogVersion,
        int storageNodes,
        long roundMillis) {
    public static final Terms NONE = new Terms(
            CacheSettings.DEFAULT,
            Map.of(),
            Set.of(),
            Set.of(),
            0,
            0,
            Policy.DEFAULT.round().toMillis());

    public static Terms of(Catalog catalog, String site) {
        Map<Long, Long> allowances = new TreeMap<>();
        catalog.caching().allowances().forEach((tenant, allowance) -> allowances.put(tenant, allowance.bytesAt(site)));
        return new Terms(
                catalog.caching().settings(),
                allowances,
                catalog.tenancy().tenants().values().stream()
                        .map(Tenant::id)
                        .filter(id -> !allowances.containsKey(id))
                        .collect(Collectors.toSet()),
                catalog.buckets().values().stream()
                        .filter(bucket -> bucket.policy().isCachedAt(site))
                        .map(Bucket::cacheSpace)
                        .collect(Collectors.toSet()),
                catalog.version(),
                (int) catalog.members().stream()
                        .filter(node -> node.member().site().equals(site))
                        .count(),
                roundOf(catalog).toMillis());
    }

    /** Whether there is any use for a coordinator. */
    public static boolean areNeeded(Catalog catalog) {
        return !catalog.caching().equals(Caching.DEFAULT)
                || catalog.buckets().values().stream()
                        .anyMatch(bucket -> bucket.policy().cache() != null);
    }

    /** The shortest round of the buckets that are cached. */
    public static Duration roundOf(Catalog catalog) {
        return catalog.buckets().values().stream()
                .map(Bucket::policy)
                .filter(policy -> policy.cache() != null)
                .map(Policy::round)
                .min(Comparator.naturalOrder())
                .orElse(Policy.DEFAULT.round());
    }

    /** About what a tenant gets from so many nodes. */
    public long bytesFor(long tenant, int nodes) {
        Long allowed = allowances.get(tenant);
        return allowed != null
                ? Math.min(allowed, nodes * settings.nodeBytes())
                : Math.max(0, nodes * settings.nodeBytes() - allowedBytes()) / Math.max(1, sharers.size());
    }

    long allowedBytes() {
        return allowances.values().stream().mapToLong(Long::longValue).sum();
    }

    boolean isDead(long space) {
        return space <= catalogVersion && !spaces.contains(space);
    }

    /** A node gives each tenant its share of the ring of that tenant's allowance, or as much of it as fits. */
    Map<Long, Long> allocations(double share, Set<Long> guests) {
        double part = Math.min(Math.min(1, share), (double) settings.nodeBytes() / Math.max(1, allowedBytes()));
        Map<Long, Long> allocations = new TreeMap<>();
        allowances.forEach((tenant, bytes) -> allocations.put(tenant, (long) (bytes * part)));
        long left = settings.nodeBytes()
                - allocations.values().stream().mapToLong(Long::longValue).sum();
        Set<Long> sharing = new TreeSet<>(sharers);
        sharing.addAll(guests);
        sharing.removeAll(allowances.keySet());
        sharing.forEach(tenant -> allocations.put(tenant, Math.max(0, left) / sharing.size()));
        return allocations;
    }
}
