package farthing.protocols.register;

/**
 * What a replica was told about its version. Marks name replicas, so they stay true when quorum sizes change.
 *
 * @param holders replicas that have this tag, or a higher one, finalized on disk
 * @param missing replicas that should hold the payload (or the tombstone) and are not known to
 */
public record Marks(Replicas holders, Replicas missing) {
    public static final Marks UNKNOWN = new Marks(Replicas.NONE, Replicas.EVERY);

    public Marks merge(Marks other) {
        return new Marks(holders.union(other.holders), missing.intersection(other.missing));
    }

    public boolean isComplete() {
        return missing.isEmpty();
    }
}
