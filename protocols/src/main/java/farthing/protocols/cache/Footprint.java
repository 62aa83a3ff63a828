package farthing.protocols.cache;

import farthing.protocols.index.CacheKey;
import farthing.protocols.register.ObjectInfo;
import java.util.Map;

/** Upper bounds on the heap that an entry takes, with any index. {@code CacheBenchmark} checks them. */
public final class Footprint {
    public static final int ENTRY_BYTES = 720;
    public static final int HEADER_BYTES = 128;
    public static final int HOLDER_BYTES = 64;

    private Footprint() {}

    /** Without its holders. */
    public static long of(CacheKey key, Item item) {
        long bytes =
                (long) ENTRY_BYTES + key.key().bytes().size() + item.value().size();
        ObjectInfo info = item.version().info();
        if (info != null) {
            for (Map.Entry<String, String> header : info.headers().entrySet()) {
                bytes += HEADER_BYTES
                        + header.getKey().length()
                        + header.getValue().length();
            }
        }
        return bytes;
    }
}
