package farthing.protocols.proxy;

import farthing.protocols.data.Bytes;
import farthing.protocols.register.Version;
import org.jspecify.annotations.Nullable;

/**
 * What a read found.
 *
 * @param version a tombstone if the key is absent
 * @param value null if the key is absent or only its version was asked for
 */
public record Found(Version version, @Nullable Bytes value, CacheUse cacheUse) {
    /** The site cache's part in a read. */
    public enum CacheUse {
        NONE,
        HIT,
        MISS
    }

    public static final Found NOTHING = new Found(Version.NONE, null);

    public Found(Version version, @Nullable Bytes value) {
        this(version, value, CacheUse.NONE);
    }

    public Found throughCache(boolean hit) {
        return new Found(version, value, hit ? CacheUse.HIT : CacheUse.MISS);
    }
}
