package farthing.protocols.sizing;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Sampled keys in the order of their last use. A Fenwick tree over time gives the bytes used since any of them. */
final class ReuseStack {
    /** One sampled key. */
    static final class Tracked {
        final long lot;
        final long bytes;
        final int content;
        final long expiresAt;

        private int slot;

        Tracked(long lot, long bytes, int content, long expiresAt) {
            this.lot = lot;
            this.bytes = bytes;
            this.content = content;
            this.expiresAt = expiresAt;
        }
    }

    private final NavigableMap<Long, Tracked> byLot = new TreeMap<>();

    private @Nullable Tracked[] byTime = new Tracked[16];
    private long[] tree = new long[17];
    private int next;
    private int oldest;
    private long bytes;

    @Nullable
    Tracked find(long lot) {
        return byLot.get(lot);
    }

    /** The room that an LRU cache needs to still have this key. */
    long depthOf(Tracked key) {
        long older = 0;
        for (int index = key.slot; index > 0; index -= index & -index) {
            older += tree[index];
        }
        return bytes - older;
    }

    void push(Tracked key) {
        if (next == byTime.length) {
            compact();
        }
        place(key);
        byLot.put(key.lot, key);
        bytes += key.bytes;
    }

    void remove(Tracked key) {
        byTime[key.slot] = null;
        add(key.slot, -key.bytes);
        byLot.remove(key.lot);
        bytes -= key.bytes;
    }

    Tracked oldest() {
        while (byTime[oldest] == null) {
            oldest++;
        }
        return requireNonNull(byTime[oldest]);
    }

    Tracked withHighestLot() {
        return byLot.lastEntry().getValue();
    }

    int size() {
        return byLot.size();
    }

    long bytes() {
        return bytes;
    }

    private void compact() {
        List<Tracked> keys = Arrays.stream(byTime).filter(Objects::nonNull).toList();
        byTime = new Tracked[2 * keys.size() + 16];
        tree = new long[byTime.length + 1];
        next = 0;
        oldest = 0;
        keys.forEach(this::place);
    }

    private void place(Tracked key) {
        key.slot = next++;
        byTime[key.slot] = key;
        add(key.slot, key.bytes);
    }

    private void add(int slot, long change) {
        for (int index = slot + 1; index < tree.length; index += index & -index) {
            tree[index] += change;
        }
    }
}
