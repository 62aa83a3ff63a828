package farthing.protocols.cache;

import farthing.protocols.index.CacheKey;
import farthing.protocols.index.HashRange;
import farthing.protocols.index.Index;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The stored objects by key, by the end of their lives and by their last use. */
final class Entries {
    private static final long MILLIS_PER_STEP = 1_000;

    private final Index<Entry> index;
    private final NavigableSet<Entry> mortal = new TreeSet<>(
            Comparator.<Entry>comparingLong(entry -> entry.expiresAt).thenComparing(entry -> entry.key));
    private final NavigableMap<Long, Long> bytesByLastUse = new TreeMap<>();

    private long bytes;

    Entries(CacheSettings settings) {
        this.index = Index.of(settings.index(), settings.bucketSize());
    }

    @Nullable
    Entry get(CacheKey key) {
        return index.get(key);
    }

    /** Stores a new entry, or gives a stored one a new item. */
    void store(Entry entry, Item item, long now, long usedAt) {
        remove(entry);
        entry.item = item;
        entry.usedAt = usedAt;
        entry.heapBytes = Footprint.of(entry.key, item);
        entry.expiresAt = Item.endOf(item.lifeMillis(), now);
        if (entry.expiresAt != Item.FOREVER) {
            mortal.add(entry);
        }
        index.put(entry.key, entry);
        count(entry, item.charge());
    }

    void use(Entry entry, long now) {
        count(entry, -entry.item.charge());
        entry.usedAt = now;
        count(entry, entry.item.charge());
    }

    void remove(Entry entry) {
        if (index.get(entry.key) != null) {
            index.remove(entry.key);
            mortal.remove(entry);
            count(entry, -entry.item.charge());
        }
    }

    @Nullable
    Entry expiredAt(long now) {
        return mortal.isEmpty() || mortal.first().expiresAt > now ? null : mortal.first();
    }

    List<CacheKey> keysIn(HashRange range) {
        return index.keysIn(range);
    }

    int count() {
        return index.size();
    }

    long bytes() {
        return bytes;
    }

    long bytesUsedSince(long time) {
        return bytesByLastUse.tailMap(Math.floorDiv(time, MILLIS_PER_STEP), true).values().stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    private void count(Entry entry, long change) {
        bytes += change;
        bytesByLastUse.merge(
                Math.floorDiv(entry.usedAt, MILLIS_PER_STEP),
                change,
                (old, more) -> old + more == 0 ? null : old + more);
    }
}
