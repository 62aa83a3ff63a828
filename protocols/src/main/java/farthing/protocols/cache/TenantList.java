package farthing.protocols.cache;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One tenant's LRU list. A flat one has only the cold segment. */
final class TenantList {
    private static final double SEGMENT_SHARE = 0.32;
    private static final long MAX_TEMPORARY_MILLIS = 61_000;

    /** In the order in which they give up victims. */
    enum Segment {
        COLD,
        TEMPORARY,
        HOT,
        WARM
    }

    private static final class Chain {
        @Nullable
        Listing newest;

        @Nullable
        Listing oldest;

        long bytes;
    }

    final long tenant;

    long allocatedBytes;
    long usedBytes;
    long heapBytes;

    private final Map<Segment, Chain> chains = new EnumMap<>(Segment.class);
    private final boolean segmented;

    TenantList(long tenant, CacheSettings.Lru lru) {
        this.tenant = tenant;
        this.segmented = lru == CacheSettings.Lru.SEGMENTED;
        for (Segment segment : Segment.values()) {
            chains.put(segment, new Chain());
        }
    }

    /** It is charged nothing so far. */
    void add(Listing listing, long lifeMillis) {
        link(listing, !segmented ? Segment.COLD : lifeMillis <= MAX_TEMPORARY_MILLIS ? Segment.TEMPORARY : Segment.HOT);
    }

    /** Makes it the next victim. */
    void addOldest(Listing listing) {
        Chain cold = chain(Segment.COLD);
        listing.newer = cold.oldest;
        if (cold.oldest == null) {
            cold.newest = listing;
        } else {
            cold.oldest.older = listing;
        }
        cold.oldest = listing;
    }

    void touch(Listing listing) {
        if (listing.segment == Segment.COLD) {
            move(listing, segmented ? Segment.WARM : Segment.COLD);
        } else {
            listing.active = true;
        }
    }

    void charge(Listing listing, long bytes, long heap) {
        chain(listing.segment).bytes += bytes - listing.charge;
        usedBytes += bytes - listing.charge;
        heapBytes += heap - listing.heapBytes;
        listing.charge = bytes;
        listing.heapBytes = heap;
    }

    void remove(Listing listing) {
        charge(listing, 0, 0);
        unlink(listing);
    }

    /** The list must not be empty. */
    Listing victim() {
        demote(Segment.HOT);
        demote(Segment.WARM);
        for (Chain chain : chains.values()) {
            if (chain.oldest != null) {
                return chain.oldest;
            }
        }
        throw new IllegalStateException("tenant " + tenant + " is charged for nothing that it lists");
    }

    /** What has been hit gets another turn in the warm segment. The newest stays, however large it is. */
    private void demote(Segment segment) {
        Chain chain = chain(segment);
        while (chain.oldest != null && chain.oldest != chain.newest && chain.bytes > SEGMENT_SHARE * allocatedBytes) {
            move(chain.oldest, chain.oldest.active ? Segment.WARM : Segment.COLD);
        }
    }

    private void move(Listing listing, Segment to) {
        unlink(listing);
        link(listing, to);
    }

    private void link(Listing listing, Segment segment) {
        Chain chain = chain(segment);
        listing.segment = segment;
        listing.active = false;
        listing.older = chain.newest;
        if (chain.newest == null) {
            chain.oldest = listing;
        } else {
            chain.newest.newer = listing;
        }
        chain.newest = listing;
        chain.bytes += listing.charge;
    }

    private void unlink(Listing listing) {
        Chain chain = chain(listing.segment);
        if (listing.newer == null) {
            chain.newest = listing.older;
        } else {
            listing.newer.older = listing.older;
        }
        if (listing.older == null) {
            chain.oldest = listing.newer;
        } else {
            listing.older.newer = listing.newer;
        }
        listing.newer = null;
        listing.older = null;
        chain.bytes -= listing.charge;
    }

    private Chain chain(Segment segment) {
        return requireNonNull(chains.get(segment));
    }
}
