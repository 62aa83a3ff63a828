package farthing.protocols.upload;

import java.util.Map;

/**
 * What a client is told of an object or a part, apart from its size.
 *
 * @param etag without quotes
 * @param headers by lower-case name
 */
public record Description(String etag, long modifiedMillis, Map<String, String> headers) {
    public Description {
        headers = Map.copyOf(headers);
    }
}
