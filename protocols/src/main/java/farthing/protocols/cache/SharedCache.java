package farthing.protocols.cache;

import farthing.protocols.index.CacheKey;
import farthing.protocols.index.HashRange;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The object sharing of Alfares' MCD-OS. When a tenant lets go of an object the other holders' shares grow, which may
 * make them evict in turn. Between calls, the charges sum to the stored bytes and no tenant is over its allocation.
 */
public final class SharedCache {
    /** Hears of each object that the last of its holders has evicted. It must not call back. */
    public interface Evictions {
        void evicted(CacheKey key, Item item);
    }

    /**
     * A stored object that a tenant has asked for.
     *
     * @param shared whether only other tenants held it
     */
    public record Hit(Item item, boolean shared) {}

    /** What a tenant may be charged for, and is. */
    public record Use(long allocatedBytes, long usedBytes) {
        public Use plus(Use other) {
            return new Use(allocatedBytes + other.allocatedBytes, usedBytes + other.usedBytes);
        }
    }

    private final CacheSettings.Lru lru;

    private final Evictions evictions;
    private final Entries entries;
    private final Map<Long, TenantList> lists = new TreeMap<>();
    private final Set<TenantList> overdrawn = new LinkedHashSet<>();

    private long maxHeapBytes = Long.MAX_VALUE;
    private long heapBytes;
    private long listEvictions;

    public SharedCache(CacheSettings settings, Evictions evictions) {
        this.lru = settings.lru();

        this.evictions = evictions;
        this.entries = new Entries(settings);
    }

    /** It takes effect with the next change. */
    public void limitHeap(long bytes) {
        maxHeapBytes = bytes;
    }

    /** A tenant that is not named gets nothing. */
    public void allocate(Map<Long, Long> bytesByTenant, long now) {
        expire(now);
        bytesByTenant.keySet().forEach(tenant -> lists.computeIfAbsent(tenant, id -> new TenantList(id, lru)));
        lists.values().forEach(list -> list.allocatedBytes = bytesByTenant.getOrDefault(list.tenant, 0L));
        overdrawn.addAll(lists.values());
        ripple(now);
        lists.keySet().retainAll(bytesByTenant.keySet());
    }

    public @Nullable Hit get(long tenant, CacheKey key, long now) {
        expire(now);
        Entry entry = entries.get(key);
        if (entry == null) {
            return null;
        }
        TenantList list = lists.get(tenant);
        Hit hit = new Hit(entry.itemAt(now), list == null || entry.listingIn(list) == null);
        entries.use(entry, now);
        if (list != null && hold(list, entry, now) && hit.shared()) {
            share(entry);
            ripple(now);
        }
        return hit;
    }

    /** Replaces the key's object for all its holders. A tenant holds nothing that is larger than its allocation. */
    public void put(long tenant, CacheKey key, Item item, long now) {
        expire(now);
        Entry old = entries.get(key);
        Entry entry = old == null ? new Entry(key, item) : old;
        entries.store(entry, item, now, now);
        List.copyOf(entry.listings).stream()
                .filter(listing -> !fits(listing.list, entry))
                .forEach(this::unlist);
        TenantList list = lists.get(tenant);
        if (list != null) {
            hold(list, entry, now);
        }
        shareOrEvict(entry, now);
        ripple(now);
    }

    public void remove(CacheKey key) {
        Entry entry = entries.get(key);
        if (entry != null) {
            List.copyOf(entry.listings).forEach(this::unlist);
            entries.remove(entry);
        }
    }

    /** Removes an entry in order to store it elsewhere. */
    public @Nullable Parcel take(CacheKey key, long now) {
        expire(now);
        Entry entry = entries.get(key);
        if (entry == null) {
            return null;
        }
        List<Long> tenants =
                entry.listings.stream().map(listing -> listing.list.tenant).toList();
        remove(key);
        return new Parcel(key, entry.itemAt(now), tenants, now - entry.usedAt);
    }

    /** One that has been idle for longer than the limit goes to the end of its lists, so it displaces nothing. */
    public void adopt(Parcel parcel, long idleLimitMillis, long now) {
        remove(parcel.key());
        Entry entry = new Entry(parcel.key(), parcel.item());
        entries.store(entry, parcel.item(), now, now - parcel.idleMillis());
        for (long tenant : parcel.tenants()) {
            TenantList list = lists.get(tenant);
            if (list != null && parcel.idleMillis() <= idleLimitMillis) {
                hold(list, entry, now);
            } else if (list != null && fits(list, entry)) {
                list.addOldest(enlist(list, entry));
            }
        }
        shareOrEvict(entry, now);
        ripple(now);
    }

    public void expire(long now) {
        for (Entry entry = entries.expiredAt(now); entry != null; entry = entries.expiredAt(now)) {
            remove(entry.key);
        }
    }

    /** In order. */
    public List<CacheKey> keysIn(HashRange range) {
        return entries.keysIn(range);
    }

    /** Zero for a key that is not stored. */
    public long chargeOf(CacheKey key) {
        Entry entry = entries.get(key);
        return entry == null ? 0 : entry.item.charge();
    }

    public Map<Long, Use> uses() {
        Map<Long, Use> uses = new TreeMap<>();
        lists.forEach((tenant, list) -> uses.put(tenant, new Use(list.allocatedBytes, list.usedBytes)));
        return uses;
    }

    public int entries() {
        return entries.count();
    }

    public long storedBytes() {
        return entries.bytes();
    }

    public long bytesUsedSince(long time) {
        return entries.bytesUsedSince(time);
    }

    public long heapBytes() {
        return heapBytes;
    }

    /** How often any tenant has evicted. Its rise during a call is the length of that call's ripple. */
    public long listEvictions() {
        return listEvictions;
    }

    /** Returns whether the tenant now holds the entry. */
    private boolean hold(TenantList list, Entry entry, long now) {
        Listing listing = entry.listingIn(list);
        if (listing != null) {
            list.touch(listing);
        } else if (fits(list, entry)) {
            list.add(enlist(list, entry), entry.itemAt(now).lifeMillis());
        }
        return entry.listingIn(list) != null;
    }

    private boolean fits(TenantList list, Entry entry) {
        return entry.item.charge() <= list.allocatedBytes && entry.heapBytes <= maxHeapBytes;
    }

    private static Listing enlist(TenantList list, Entry entry) {
        Listing listing = new Listing(entry, list);
        entry.listings.add(listing);
        return listing;
    }

    private void unlist(Listing listing) {
        heapBytes -= listing.heapBytes;
        listing.list.remove(listing);
        listing.entry.listings.remove(listing);
    }

    private void shareOrEvict(Entry entry, long now) {
        if (entry.listings.isEmpty()) {
            entries.remove(entry);
            evictions.evicted(entry.key, entry.itemAt(now));
        } else {
            share(entry);
        }
    }

    /** Shares are whole bytes, worked out afresh each time, so they always sum to the size. */
    private void share(Entry entry) {
        int holders = entry.listings.size();
        for (int position = 0; position < holders; position++) {
            Listing listing = entry.listings.get(position);
            heapBytes -= listing.heapBytes;
            listing.list.charge(
                    listing,
                    (entry.item.charge() + position) / holders,
                    (entry.heapBytes + position) / holders + Footprint.HOLDER_BYTES);
            heapBytes += listing.heapBytes;
            if (listing.list.usedBytes > listing.list.allocatedBytes) {
                overdrawn.add(listing.list);
            }
        }
    }

    /** Each step removes a listing, so it ends. */
    private void ripple(long now) {
        while (!overdrawn.isEmpty() || heapBytes > maxHeapBytes) {
            TenantList list =
                    overdrawn.isEmpty() ? heaviest() : overdrawn.iterator().next();
            if (!overdrawn.isEmpty()
                    && list.usedBytes <= list.allocatedBytes
                    && (list.allocatedBytes > 0 || list.heapBytes == 0)) {
                overdrawn.remove(list);
            } else {
                Listing victim = list.victim();
                listEvictions++;
                unlist(victim);
                shareOrEvict(victim.entry, now);
            }
        }
    }

    /** The tenant whose entries take the most heap for its allocation pays when the heap runs short. */
    private TenantList heaviest() {
        return Collections.max(
                lists.values(), Comparator.comparingDouble(list -> list.heapBytes / (list.allocatedBytes + 1.0)));
    }
}
