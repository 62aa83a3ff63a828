package farthing.protocols.sizing;

import farthing.protocols.cache.Item;
import farthing.protocols.data.Key;
import farthing.protocols.index.CacheKey;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** The hits of a plain LRU cache of any size, from every reuse distance of a trace. */
public final class ExactCurve {
    private final ReuseStack stack = new ReuseStack();
    private final NavigableMap<Long, Long> hitsByRoom = new TreeMap<>();
    private long reads;

    public void read(Key key, long size) {
        ReuseStack.Tracked old = stack.find(lotOf(key));
        if (old != null) {
            hitsByRoom.merge(stack.depthOf(old), 1L, Long::sum);
        }
        reads++;
        forget(key);
        stack.push(new ReuseStack.Tracked(lotOf(key), size, 0, Item.FOREVER));
    }

    /** For a write, after which a copy no longer matches. */
    public void forget(Key key) {
        ReuseStack.Tracked old = stack.find(lotOf(key));
        if (old != null) {
            stack.remove(old);
        }
    }

    public long reads() {
        return reads;
    }

    public long hitsWith(long room) {
        return hitsByRoom.headMap(room, true).values().stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    /** Sizes in steps of 1, 2, 5, up to the least that gets every hit. */
    public List<Long> roundSizes() {
        if (hitsByRoom.isEmpty()) {
            return List.of();
        }
        long enough = hitsByRoom.lastKey();
        List<Long> sizes = new ArrayList<>();
        for (long decade = 1; decade < enough; decade *= 10) {
            LongStream.of(decade, 2 * decade, 5 * decade)
                    .filter(size -> size < enough && size >= Math.max(hitsByRoom.firstKey(), enough / 2_000))
                    .forEach(sizes::add);
        }
        sizes.add(enough);
        return sizes;
    }

    private static long lotOf(Key key) {
        return CacheKey.of(0, key).lot();
    }
}
