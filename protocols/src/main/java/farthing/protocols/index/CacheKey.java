package farthing.protocols.index;

import farthing.protocols.data.Key;
import org.jspecify.annotations.Nullable;

/**
 * An entry's name, ordered by its place on the ring.
 *
 * @param hash never negative
 * @param space tells apart the buckets, and a bucket's contents before and after a change of origin
 */
public record CacheKey(long hash, long space, Key key) implements Comparable<CacheKey> {
    private static final long FNV_PRIME = 0x100000001B3L;

    public static CacheKey of(long space, Key key) {
        long hash = scramble(space);
        for (byte next : key.bytes().array()) {
            hash = (hash ^ Byte.toUnsignedInt(next)) * FNV_PRIME;
        }
        return new CacheKey(scramble(hash) >>> 1, space, key);
    }

    /** Sorts before every key with this hash. */
    static CacheKey before(long hash) {
        return new CacheKey(hash, Long.MIN_VALUE, Key.EMPTY);
    }

    /** A second hash, which says nothing of the key's place on the ring. */
    public long lot() {
        return scramble(hash) >>> 1;
    }

    @Override
    public int compareTo(CacheKey other) {
        if (hash != other.hash) {
            return Long.compare(hash, other.hash);
        }
        return space != other.space ? Long.compare(space, other.space) : key.compareTo(other.key);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CacheKey that && compareTo(that) == 0;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(hash);
    }

    /** The finalizer of SplitMix64. */
    private static long scramble(long value) {
        long mixed = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
        return mixed ^ (mixed >>> 31);
    }
}
