package farthing.protocols.cache;

import farthing.protocols.index.Index;

/**
 * How every site's cache works.
 *
 * @param nodeBytes what one node's tenants may be charged for in all
 * @param bucketSize of extendible hashing
 * @param delaySharedHits whether a hit on another tenant's copy takes as long as a miss
 * @param earlyLaunch whether to take on a node before one is full
 * @param idleSeconds how long an entry counts toward the need for nodes after its last use
 */
public record CacheSettings(
        long nodeBytes,
        int minNodes,
        int maxNodes,
        Lru lru,
        Index.Kind index,
        int bucketSize,
        boolean delaySharedHits,
        boolean earlyLaunch,
        int idleSeconds) {
    public static final CacheSettings DEFAULT =
            new CacheSettings(64 << 20, 1, 1, Lru.FLAT, Index.Kind.BLOOM, 16, false, true, 600);
    public static final int MAX_NODES = 64;

    /** How a tenant's list is ordered. */
    public enum Lru {
        FLAT,
        SEGMENTED
    }
}
