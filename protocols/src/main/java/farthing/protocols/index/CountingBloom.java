package farthing.protocols.index;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A counting Bloom filter, which answers most misses by itself, in front of an unordered table of the entries. */
final class CountingBloom<V> implements Index<V> {
    private static final int PROBES = 4;
    private static final int MIN_COUNTERS_PER_KEY = 8;

    private final Map<CacheKey, V> table = new HashMap<>();
    private byte[] counters = new byte[1 << 10];

    @Override
    public @Nullable V get(CacheKey key) {
        long step = key.lot() | 1;
        for (int probe = 0; probe < PROBES; probe++) {
            if (counters[slot(key, step, probe)] == 0) {
                return null;
            }
        }
        return table.get(key);
    }

    @Override
    public void put(CacheKey key, V value) {
        if (table.put(key, value) != null) {
            return;
        }
        if (table.size() > counters.length / MIN_COUNTERS_PER_KEY) {
            counters = new byte[2 * counters.length];
            table.keySet().forEach(each -> count(each, 1));
        } else {
            count(key, 1);
        }
    }

    @Override
    public void remove(CacheKey key) {
        if (table.remove(key) != null) {
            count(key, -1);
        }
    }

    @Override
    public int size() {
        return table.size();
    }

    @Override
    public List<CacheKey> keysIn(HashRange range) {
        return table.keySet().stream()
                .filter(key -> range.contains(key.hash()))
                .sorted()
                .toList();
    }

    /** A counter that has reached its top has lost count, and stays there. */
    private void count(CacheKey key, int change) {
        long step = key.lot() | 1;
        for (int probe = 0; probe < PROBES; probe++) {
            int slot = slot(key, step, probe);
            if (counters[slot] != Byte.MAX_VALUE) {
                counters[slot] = (byte) (counters[slot] + change);
            }
        }
    }

    private int slot(CacheKey key, long step, int probe) {
        return (int) ((key.hash() + probe * step) & (counters.length - 1));
    }
}
