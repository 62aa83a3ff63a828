package farthing.protocols.index;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A map that can also list a stretch of the ring, which is how entries migrate. */
public interface Index<V> {
    /** The structures to choose from. */
    enum Kind {
        BTREE,
        HASH,
        BLOOM
    }

    /** The bucket size is that of extendible hashing. */
    static <V> Index<V> of(Kind kind, int bucketSize) {
        return switch (kind) {
            case BTREE -> new BPlusTree<>();
            case HASH -> new ExtendibleHash<>(bucketSize);
            case BLOOM -> new CountingBloom<>();
        };
    }

    @Nullable
    V get(CacheKey key);

    void put(CacheKey key, V value);

    void remove(CacheKey key);

    int size();

    /** In order. */
    List<CacheKey> keysIn(HashRange range);
}
