package farthing.http.s3;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import farthing.protocols.register.ObjectInfo;
import java.util.HashMap;
import java.util.Map;

/** The headers that are kept with an object and come back with it. */
final class StoredHeaders {
    private static final int MAX_METADATA_BYTES = 2048;
    private static final int MAX_CONTENT_HEADER_BYTES = 2048;
    private static final String METADATA_PREFIX = "x-amz-meta-";
    private static final String CONTENT_TYPE = "content-type";
    private static final Map<String, String> CONTENT_HEADERS = Map.of(
            "cache-control", "Cache-Control",
            "content-disposition", "Content-Disposition",
            "content-encoding", "Content-Encoding",
            "content-language", "Content-Language",
            "expires", "Expires");

    private StoredHeaders() {}

    static Map<String, String> of(RequestHead head) {
        Map<String, String> stored = new HashMap<>();
        int metadataBytes = 0;
        int contentBytes = 0;
        for (Map.Entry<String, String> header : head.headers().entrySet()) {
            String name = header.getKey();
            String value = header.getValue();
            if (name.startsWith(METADATA_PREFIX)) {
                metadataBytes += name.length() - METADATA_PREFIX.length() + value.length();
                stored.put(name, value);
            } else if (!value.isEmpty() && (name.equals(CONTENT_TYPE) || CONTENT_HEADERS.containsKey(name))) {
                contentBytes += value.length();
                stored.put(name, value);
            }
        }
        requireWithin("the names and values of x-amz-meta-* headers", metadataBytes, MAX_METADATA_BYTES);
        requireWithin("Content-Type and the other stored headers", contentBytes, MAX_CONTENT_HEADER_BYTES);
        return stored;
    }

    static String contentType(ObjectInfo info) {
        return info.headers().getOrDefault(CONTENT_TYPE, "binary/octet-stream");
    }

    /** Adds all but the content type to a response. */
    static void addTo(Exchange exchange, ObjectInfo info) {
        info.headers().forEach((name, value) -> {
            if (!name.equals(CONTENT_TYPE)) {
                exchange.addHeader(CONTENT_HEADERS.getOrDefault(name, name), value);
            }
        });
    }

    private static void requireWithin(String what, int bytes, int maxBytes) {
        if (bytes > maxBytes) {
            throw new HttpException(
                    ErrorCode.METADATA_TOO_LARGE, what + " take " + bytes + " bytes, and the limit is " + maxBytes);
        }
    }
}
