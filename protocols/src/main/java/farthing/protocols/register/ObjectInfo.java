package farthing.protocols.register;

import farthing.protocols.data.Bytes;
import java.util.Map;

/**
 * All that is known of a value without reading it.
 *
 * @param etag without quotes
 * @param headers the content type and user metadata, by lower-case header name
 */
public record ObjectInfo(long size, int crc32c, String etag, long modifiedMillis, Map<String, String> headers) {
    public ObjectInfo {
        headers = Map.copyOf(headers);
    }

    public static ObjectInfo of(Bytes value, String etag, long modifiedMillis, Map<String, String> headers) {
        return new ObjectInfo(value.size(), value.crc32c(), etag, modifiedMillis, headers);
    }
}
