package farthing.protocols.cache;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.index.CacheKey;
import farthing.protocols.index.Index;
import farthing.protocols.register.Version;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** Keys, items and skewed draws for the cache's tests. */
public final class Loads {
    private Loads() {}

    public static CacheKey key(long number) {
        return CacheKey.of(1, Key.of(Long.toString(number)));
    }

    public static Item item(int size) {
        return new Item(Version.NONE, Bytes.wrap(new byte[size]), Item.FOREVER, false);
    }

    public static CacheSettings settings(CacheSettings.Lru lru, Index.Kind index) {
        return new CacheSettings(Long.MAX_VALUE, 1, 1, lru, index, 16, false, true, 600);
    }

    /** Ranks from 0. */
    public static IntSupplier zipf(int count, double exponent, SplittableRandom random) {
        double[] below = IntStream.rangeClosed(1, count)
                .mapToDouble(rank -> Math.pow(rank, -exponent))
                .toArray();
        Arrays.parallelPrefix(below, Double::sum);
        return () -> {
            int found = Arrays.binarySearch(below, random.nextDouble() * below[count - 1]);
            return found < 0 ? -found - 1 : found;
        };
    }

    static SharedCache cache(CacheSettings.Lru lru, Map<Long, Long> allocations) {
        SharedCache cache = new SharedCache(settings(lru, CacheSettings.DEFAULT.index()), (key, item) -> {});
        cache.allocate(allocations, 0);
        return cache;
    }

    /** Stores the item on a miss. Returns whether the tenant's own list had it. */
    static boolean read(SharedCache cache, long tenant, CacheKey key, Item item) {
        SharedCache.Hit hit = cache.get(tenant, key, 0);
        if (hit == null) {
            cache.put(tenant, key, item, 0);
        }
        return hit != null && !hit.shared();
    }
}
