package farthing.protocols.view;

import java.util.Comparator;

/** One set of a group's records at a replica. A move fills a new store while the old one is still read. */
public record StoreId(GroupId group, long store) implements Comparable<StoreId> {
    private static final Comparator<StoreId> ORDER =
            Comparator.comparing(StoreId::group).thenComparingLong(StoreId::store);

    @Override
    public int compareTo(StoreId other) {
        return ORDER.compare(this, other);
    }
}
