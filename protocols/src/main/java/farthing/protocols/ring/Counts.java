package farthing.protocols.ring;

/**
 * A tenant's reads of cached buckets.
 *
 * @param sharedHits those of the hits that were on another tenant's copy
 * @param savedUsd the transfer price that the hits avoided
 */
public record Counts(long hits, long misses, long sharedHits, double savedUsd) {
    public static final Counts NONE = new Counts(0, 0, 0, 0);
    public static final Counts MISS = new Counts(0, 1, 0, 0);

    public static Counts hit(boolean shared, double savedUsd) {
        return new Counts(1, 0, shared ? 1 : 0, savedUsd);
    }

    public Counts plus(Counts other) {
        return new Counts(
                hits + other.hits, misses + other.misses, sharedHits + other.sharedHits, savedUsd + other.savedUsd);
    }

    public long reads() {
        return hits + misses;
    }
}
