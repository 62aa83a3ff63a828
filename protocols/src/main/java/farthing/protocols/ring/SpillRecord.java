package farthing.protocols.ring;

import static java.util.Objects.requireNonNull;

import farthing.protocols.cache.Item;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Found;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An evicted object as the {@code spillTo} bucket holds it. */
public final class SpillRecord {
    private static final String EXPIRES = "x-amz-meta-farthing-expires";

    private SpillRecord() {}

    public static Key prefixOf(String site) {
        return Key.of("farthing-cache/" + site + "/");
    }

    /** The digest stands for the object's key, which may be as long as a key can be. */
    public static Key keyOf(String site, long space, String digest) {
        return Key.of(prefixOf(site).toString() + space + "/" + digest);
    }

    public static ObjectInfo infoOf(Item item, long wallMillis) {
        ObjectInfo info = requireNonNull(item.version().info());
        Map<String, String> headers = new HashMap<>(info.headers());
        headers.put(EXPIRES, Long.toString(Item.endOf(item.lifeMillis(), wallMillis)));
        return withHeaders(info, headers);
    }

    /** Null unless it is a living record. The item need not spill again, since only a write removes this copy. */
    public static @Nullable Item itemOf(Found found, long wallMillis) {
        ObjectInfo info = found.version().info();
        long expires = info == null || info.chunked() != null ? 0 : expiryOf(info);
        if (info == null || found.value() == null || expires <= wallMillis) {
            return null;
        }
        Map<String, String> headers = new HashMap<>(info.headers());
        headers.remove(EXPIRES);
        return new Item(
                new Version(Tag.ZERO, withHeaders(info, headers)),
                found.value(),
                expires == Item.FOREVER ? Item.FOREVER : expires - wallMillis,
                false);
    }

    /** Whether an object under the site's prefix is a record that will never be served. */
    public static boolean isWaste(Key key, ObjectInfo info, Terms terms, long wallMillis) {
        String[] parts = key.toString().split("/", -1);
        return info.headers().containsKey(EXPIRES)
                && parts.length == 4
                && parts[2].matches("[0-9]{1,18}")
                && (terms.isDead(Long.parseLong(parts[2])) || expiryOf(info) <= wallMillis);
    }

    private static long expiryOf(ObjectInfo info) {
        try {
            return Long.parseLong(info.headers().getOrDefault(EXPIRES, "0"));
        } catch (NumberFormatException foreign) {
            return 0;
        }
    }

    private static ObjectInfo withHeaders(ObjectInfo info, Map<String, String> headers) {
        return new ObjectInfo(info.valueSize(), info.crc32c(), info.etag(), info.modifiedMillis(), headers, null);
    }
}
