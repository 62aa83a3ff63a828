package farthing.protocols.popularity;

import java.util.Arrays;

/**
 * Counts in sliding windows, by hash. A window is eight slices, of which the newest is still filling. The table grows
 * to 1.3 million counters of 28 bytes, and from then on a newcomer displaces a counter with few reads.
 */
final class WindowCounters {
    static final int SLICES = 8;

    /** They grow one at a time, so that growing needs little room of its own. */
    private static final int SHARDS = 256;

    private static final int WAYS = 10;
    private static final int MAX_ROWS = 512;

    /** A mark is the upper part of a hash, and the lower part of the number of its newest slice. */
    private static final long SLICE_MASK = (1 << 20) - 1;

    private final Shard[] shards = new Shard[SHARDS];

    WindowCounters() {
        Arrays.setAll(shards, index -> new Shard(1));
    }

    static long sliceMillis(long windowMillis) {
        return Math.max(1, windowMillis / SLICES);
    }

    /** Returns the count afterwards. */
    int add(long hash, int reads, long windowMillis, long now) {
        int index = (int) (hash >>> 56);
        int second = (int) (now / 1_000);
        int slot = shards[index].find(hash);
        if (slot < 0) {
            slot = shards[index].weakest(hash, second);
            while (shards[index].isLive(slot, second) && shards[index].rows < MAX_ROWS) {
                shards[index] = shards[index].doubled(second);
                slot = shards[index].weakest(hash, second);
            }
            shards[index].clear(slot, hash);
        }
        Shard shard = shards[index];
        long slice = now / sliceMillis(windowMillis);
        shard.slide(slot, slice);
        int newest = slot * SLICES + (int) (slice % SLICES);
        shard.counts[newest] = (char) Math.min(Character.MAX_VALUE, (long) shard.counts[newest] + reads);
        shard.lastSeconds[slot] = (int) ((now + windowMillis) / 1_000 + 1);
        return shard.sum(slot);
    }

    int count(long hash, long windowMillis, long now) {
        Shard shard = shards[(int) (hash >>> 56)];
        int slot = shard.find(hash);
        if (slot < 0 || !shard.isLive(slot, (int) (now / 1_000))) {
            return 0;
        }
        shard.slide(slot, now / sliceMillis(windowMillis));
        return shard.sum(slot);
    }

    /** A hash may be in either of two rows, which keeps the rows about equally full. */
    private static final class Shard {
        final int rows;
        final long[] marks;
        final int[] lastSeconds;
        final char[] counts;

        Shard(int rows) {
            this.rows = rows;
            marks = new long[rows * WAYS];
            lastSeconds = new int[rows * WAYS];
            counts = new char[rows * WAYS * SLICES];
        }

        int find(long hash) {
            for (int choice = 0; choice < 2 * WAYS; choice++) {
                int slot = slot(hash, choice);
                if (((marks[slot] ^ hash) & ~SLICE_MASK) == 0) {
                    return slot;
                }
            }
            return -1;
        }

        int weakest(long hash, int second) {
            int weakest = slot(hash, 0);
            for (int choice = 1; choice < 2 * WAYS && isLive(weakest, second); choice++) {
                int slot = slot(hash, choice);
                if (!isLive(slot, second) || sum(slot) < sum(weakest)) {
                    weakest = slot;
                }
            }
            return weakest;
        }

        boolean isLive(int slot, int second) {
            return lastSeconds[slot] > second;
        }

        void clear(int slot, long hash) {
            marks[slot] = hash;
            Arrays.fill(counts, slot * SLICES, (slot + 1) * SLICES, (char) 0);
        }

        void slide(int slot, long slice) {
            long passed = Math.min(SLICES, (slice - marks[slot]) & SLICE_MASK);
            for (long back = 0; back < passed; back++) {
                counts[slot * SLICES + Math.floorMod(slice - back, SLICES)] = 0;
            }
            marks[slot] = (marks[slot] & ~SLICE_MASK) | (slice & SLICE_MASK);
        }

        int sum(int slot) {
            int sum = 0;
            for (int slice = 0; slice < SLICES; slice++) {
                sum += counts[slot * SLICES + slice];
            }
            return sum;
        }

        Shard doubled(int second) {
            Shard larger = new Shard(2 * rows);
            for (int slot = 0; slot < marks.length; slot++) {
                if (isLive(slot, second)) {
                    int place = larger.weakest(marks[slot], second);
                    larger.marks[place] = marks[slot];
                    larger.lastSeconds[place] = lastSeconds[slot];
                    System.arraycopy(counts, slot * SLICES, larger.counts, place * SLICES, SLICES);
                }
            }
            return larger;
        }

        /** The choices alternate between the two rows, so the first free one is in the emptier. */
        private int slot(long hash, int choice) {
            int row = (int) (hash >>> (choice % 2 == 0 ? 20 : 36)) & (rows - 1);
            return row * WAYS + choice / 2;
        }
    }
}
