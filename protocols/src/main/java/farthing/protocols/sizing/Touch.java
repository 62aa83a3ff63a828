package farthing.protocols.sizing;

/**
 * One use of a key, as the analyzer needs it.
 *
 * @param lot the key's second hash, by which keys are sampled
 * @param bytes the object's charge, if this use showed it
 * @param content tells one value of the key from another
 * @param usdPerByte what a hit saves
 */
public record Touch(long tenant, long lot, Kind kind, long bytes, int content, long lifeMillis, double usdPerByte) {
    /** What the tenant did. */
    public enum Kind {
        READ,
        /** A read that found nothing, as a large enough cache might have. */
        ABSENT,
        WRITE,
        DELETE
    }

    public boolean isRead() {
        return kind == Kind.READ || kind == Kind.ABSENT;
    }
}
