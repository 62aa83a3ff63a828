package farthing.protocols.meter;

import org.jspecify.annotations.Nullable;

/**
 * What clients asked of a bucket in one measuring round.
 *
 * @param cachedBytesPerSecond the part of the reads that the site cache supplied
 */
public record Activity(Flow reads, Flow writes, double cachedBytesPerSecond) {
    public static final Activity NONE = new Activity(Flow.NONE, Flow.NONE, 0);

    public Activity plus(Activity other) {
        return new Activity(
                reads.plus(other.reads), writes.plus(other.writes), cachedBytesPerSecond + other.cachedBytesPerSecond);
    }

    public Flow all() {
        return reads.plus(writes);
    }

    /** Null if the cache supplied nothing. */
    @Nullable
    Double cacheHitRate() {
        return cachedBytesPerSecond == 0 ? null : Math.min(1, cachedBytesPerSecond / reads.bytesPerSecond());
    }
}
