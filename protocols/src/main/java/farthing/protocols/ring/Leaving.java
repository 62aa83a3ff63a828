package farthing.protocols.ring;

import farthing.protocols.cache.Footprint;
import farthing.protocols.cache.Item;
import farthing.protocols.index.CacheKey;
import farthing.protocols.index.HashRange;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Evicted objects on their way to object storage. They are served until they have arrived. */
final class Leaving {
    /** What one register holds. */
    private static final int MAX_VALUE_BYTES = 1 << 20;

    private static final long MAX_HEAP_BYTES = 8 << 20;

    private record Waiting(long ticket, Item item, long since) {}

    private final Map<CacheKey, Waiting> waiting = new LinkedHashMap<>();

    private long heapBytes;

    /** Returns whether there was room. */
    boolean add(CacheKey key, Item item, long ticket, long now) {
        remove(key);
        long size = Footprint.of(key, item);
        if (item.value().size() > MAX_VALUE_BYTES || heapBytes + size > MAX_HEAP_BYTES) {
            return false;
        }
        waiting.put(key, new Waiting(ticket, item, now));
        heapBytes += size;
        return true;
    }

    @Nullable
    Item get(CacheKey key, long now) {
        Waiting found = waiting.get(key);
        if (found == null || found.item.lifeMillis() == Item.FOREVER) {
            return found == null ? null : found.item;
        }
        long left = found.item.lifeMillis() - (now - found.since);
        return left > 0 ? found.item.livingFor(left) : null;
    }

    boolean has(CacheKey key, long ticket) {
        Waiting found = waiting.get(key);
        return found != null && found.ticket == ticket;
    }

    void remove(CacheKey key) {
        Waiting found = waiting.remove(key);
        heapBytes -= found == null ? 0 : Footprint.of(key, found.item);
    }

    void drop(HashRange range) {
        waiting.keySet().stream()
                .filter(key -> range.contains(key.hash()))
                .toList()
                .forEach(this::remove);
    }

    void expire(long now) {
        waiting.entrySet().stream()
                .takeWhile(entry -> now - entry.getValue().since >= Tickets.LIFE_MILLIS)
                .map(Map.Entry::getKey)
                .toList()
                .forEach(this::remove);
    }
}
