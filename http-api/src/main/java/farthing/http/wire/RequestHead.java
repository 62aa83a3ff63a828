package farthing.http.wire;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A request's line and headers as they were sent. Each character stands for one byte, as it does in a response.
 *
 * @param path not decoded
 * @param query not decoded; empty if there is none
 * @param headers by lower-case name; the values of a repeated header are joined with commas
 * @param defect why the request cannot be served, if it is not valid HTTP
 */
public record RequestHead(
        String method,
        String path,
        String query,
        Map<String, String> headers,
        @Nullable HttpException defect) {

    public @Nullable String header(String lowerCaseName) {
        return headers.get(lowerCaseName);
    }

    /** The decoded query. A parameter without a value has the empty one. */
    public Map<String, String> parameters() {
        if (query.isEmpty()) {
            return Map.of();
        }
        Map<String, String> parameters = new LinkedHashMap<>();
        for (String pair : query.replace('+', ' ').split("&", -1)) {
            int equals = pair.indexOf('=');
            String name = PercentCoding.decode(equals < 0 ? pair : pair.substring(0, equals));
            String value = equals < 0 ? "" : PercentCoding.decode(pair.substring(equals + 1));
            if (!pair.isEmpty() && parameters.put(name, value) != null) {
                throw new HttpException(ErrorCode.INVALID_ARGUMENT, "the query gives " + name + " twice");
            }
        }
        return parameters;
    }

    /** Zero for a body that comes in chunks. Only for a head without a defect. */
    public long contentLength() {
        return Long.parseLong(headers.getOrDefault("content-length", "0"));
    }

    public boolean isChunked() {
        return headers.containsKey("transfer-encoding");
    }
}
