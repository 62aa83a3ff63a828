package farthing.protocols.index;

/** A stretch of the ring, with both its ends. */
public record HashRange(long first, long last) {
    public static final HashRange ALL = new HashRange(0, Long.MAX_VALUE);

    public boolean contains(long hash) {
        return first <= hash && hash <= last;
    }

    /** Its part of the whole ring, from 0 to 1. */
    public double share() {
        return (last - first + 1.0) / Long.MAX_VALUE;
    }

    /** Its beginning, as far as that part of the whole ring. */
    public HashRange head(double share) {
        return new HashRange(first, first + Math.min(last - first, (long) (share * Long.MAX_VALUE)));
    }
}
