package farthing.protocols.policy;

import org.jspecify.annotations.Nullable;

/** A bucket's use of the site cache. */
public sealed interface CachePolicy {
    /** The cache keeps copies of what is read, and the replicas stay in charge. */
    record Copies() implements CachePolicy {}

    /**
     * The bucket's objects are nowhere but in each site's cache.
     *
     * @param origin the URL under which a miss is looked for
     * @param spillTo the bucket that takes evictions
     * @param missUsdPerGb what a miss costs; null for the site's egress price
     */
    record Volatile(
            @Nullable String origin,
            @Nullable Long ttlSeconds,
            @Nullable String spillTo,
            @Nullable Double missUsdPerGb) implements CachePolicy {}
}
