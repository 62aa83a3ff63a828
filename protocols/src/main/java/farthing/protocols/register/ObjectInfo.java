package farthing.protocols.register;

import farthing.protocols.data.Bytes;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a value without reading it.
 *
 * @param valueSize of the register's value, which for a large object is only its manifest
 * @param etag without quotes
 * @param headers the content type and user metadata, by lower-case header name
 */
public record ObjectInfo(
        long valueSize,
        int crc32c,
        String etag,
        long modifiedMillis,
        Map<String, String> headers,
        @Nullable Chunked chunked) {
    public ObjectInfo {
        headers = Map.copyOf(headers);
    }

    public static ObjectInfo of(Bytes value, String etag, long modifiedMillis, Map<String, String> headers) {
        return new ObjectInfo(value.size(), value.crc32c(), etag, modifiedMillis, headers, null);
    }

    /** The size that users see. */
    public long size() {
        return chunked == null ? valueSize : chunked.size();
    }
}
