package farthing.protocols.cache;

import org.jspecify.annotations.Nullable;

/** An entry's place in one tenant's list. */
final class Listing {
    final Entry entry;
    final TenantList list;

    TenantList.Segment segment = TenantList.Segment.COLD;

    @Nullable
    Listing newer;

    @Nullable
    Listing older;

    long charge;
    long heapBytes;

    /** Whether it has been hit since it came into its segment. */
    boolean active;

    Listing(Entry entry, TenantList list) {
        this.entry = entry;
        this.list = list;
    }
}
