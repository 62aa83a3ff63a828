package farthing.protocols.cache;

import farthing.protocols.index.CacheKey;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stored object, and its places in the tenants' lists. */
final class Entry {
    final CacheKey key;
    final List<Listing> listings = new ArrayList<>(1);

    Item item;
    long expiresAt = Item.FOREVER;
    long usedAt;

    /** What {@link Footprint} gives for the item. */
    long heapBytes;

    Entry(CacheKey key, Item item) {
        this.key = key;
        this.item = item;
    }

    Item itemAt(long now) {
        return expiresAt == Item.FOREVER ? item : item.livingFor(expiresAt - now);
    }

    @Nullable
    Listing listingIn(TenantList list) {
        for (Listing listing : listings) {
            if (listing.list == list) {
                return listing;
            }
        }
        return null;
    }
}
