package farthing.protocols.index;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A directory of buckets by the hash's low bits. A full bucket splits, and the directory doubles when it must. */
final class ExtendibleHash<V> implements Index<V> {
    /** Keys chosen to collide overfill their bucket, rather than double the directory without end. */
    private static final int MAX_SLOTS_PER_KEY = 16;

    private static final class Bucket<V> {
        final List<CacheKey> keys = new ArrayList<>();
        final List<V> values = new ArrayList<>();
        final int depth;

        Bucket(int depth) {
            this.depth = depth;
        }

        void add(CacheKey key, V value) {
            keys.add(key);
            values.add(value);
        }
    }

    private final int bucketSize;
    private final List<Bucket<V>> directory = new ArrayList<>();
    private int size;

    ExtendibleHash(int bucketSize) {
        this.bucketSize = bucketSize;
        directory.add(new Bucket<>(0));
    }

    @Override
    public @Nullable V get(CacheKey key) {
        Bucket<V> bucket = bucketOf(key);
        int position = bucket.keys.indexOf(key);
        return position < 0 ? null : bucket.values.get(position);
    }

    @Override
    public void put(CacheKey key, V value) {
        remove(key);
        while (bucketOf(key).keys.size() >= bucketSize && maySplit(bucketOf(key))) {
            split(key);
        }
        bucketOf(key).add(key, value);
        size++;
    }

    @Override
    public void remove(CacheKey key) {
        Bucket<V> bucket = bucketOf(key);
        int position = bucket.keys.indexOf(key);
        if (position >= 0) {
            bucket.keys.remove(position);
            bucket.values.remove(position);
            size--;
        }
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public List<CacheKey> keysIn(HashRange range) {
        return IntStream.range(0, directory.size())
                .filter(slot -> slot < 1 << directory.get(slot).depth)
                .mapToObj(directory::get)
                .flatMap(bucket -> bucket.keys.stream())
                .filter(key -> range.contains(key.hash()))
                .sorted()
                .toList();
    }

    private Bucket<V> bucketOf(CacheKey key) {
        return directory.get((int) (key.hash() & (directory.size() - 1)));
    }

    private boolean maySplit(Bucket<V> bucket) {
        return 1 << bucket.depth < directory.size() || 2L * directory.size() <= (long) MAX_SLOTS_PER_KEY * size;
    }

    private void split(CacheKey near) {
        Bucket<V> full = bucketOf(near);
        int bit = 1 << full.depth;
        if (bit == directory.size()) {
            directory.addAll(List.copyOf(directory));
        }
        Bucket<V> clear = new Bucket<>(full.depth + 1);
        Bucket<V> set = new Bucket<>(full.depth + 1);
        for (int slot = (int) (near.hash() & (bit - 1)); slot < directory.size(); slot += bit) {
            directory.set(slot, (slot & bit) == 0 ? clear : set);
        }
        for (int position = 0; position < full.keys.size(); position++) {
            CacheKey key = full.keys.get(position);
            bucketOf(key).add(key, full.values.get(position));
        }
    }
}
