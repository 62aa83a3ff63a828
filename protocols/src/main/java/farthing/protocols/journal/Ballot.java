package farthing.protocols.journal;

import farthing.protocols.node.NodeId;
import java.util.Comparator;

/** Names one attempt to decide a slot. Every ballot of a generation is above all those of earlier ones. */
public record Ballot(long generation, long round, NodeId node, long boot) implements Comparable<Ballot> {
    /** Needs no promises. In each slot it belongs to the one append that follows a win of the slot before. */
    static final long OWNED_ROUND = 0;

    private static final Comparator<Ballot> ORDER = Comparator.comparingLong(Ballot::generation)
            .thenComparingLong(Ballot::round)
            .thenComparing(Ballot::node)
            .thenComparingLong(Ballot::boot);

    @Override
    public int compareTo(Ballot other) {
        return ORDER.compare(this, other);
    }

    boolean isAbove(Ballot other) {
        return compareTo(other) > 0;
    }
}
