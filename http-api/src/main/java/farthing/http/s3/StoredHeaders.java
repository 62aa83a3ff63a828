package farthing.http.s3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.http.body.Checksum;
import farthing.http.body.ChecksumAlgorithm;
import farthing.http.body.ChecksumScheme;
import farthing.http.body.ContentCodings;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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

    private static final String OVERRIDE_PREFIX = "response-";

    /** The query parameters with which a read replaces a stored header. */
    static final Set<String> OVERRIDES = Stream.concat(Stream.of(CONTENT_TYPE), CONTENT_HEADERS.keySet().stream())
            .map(name -> OVERRIDE_PREFIX + name)
            .collect(Collectors.toUnmodifiableSet());

    private StoredHeaders() {}

    static Map<String, String> of(RequestHead head) {
        Map<String, String> stored = new HashMap<>();
        int metadataBytes = 0;
        int contentBytes = 0;
        for (Map.Entry<String, String> header : head.headers().entrySet()) {
            String name = header.getKey();
            String value = name.equals("content-encoding")
                    ? ContentCodings.withoutFraming(header.getValue())
                    : header.getValue();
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

    /** By header name, with one character for each byte of a value's UTF-8. */
    static Map<String, String> overrides(Query query) {
        Map<String, String> overrides = new HashMap<>();
        query.parameters().forEach((name, value) -> {
            if (OVERRIDES.contains(name) && !value.isEmpty()) {
                if (value.chars().anyMatch(character -> character != '\t' && Character.isISOControl(character))) {
                    throw Query.invalid(name + " has a control character");
                }
                overrides.put(name.substring(OVERRIDE_PREFIX.length()), new String(value.getBytes(UTF_8), ISO_8859_1));
            }
        });
        return overrides;
    }

    /** A copy that may be changed. Checksums are stored among the headers, but are sent only where they apply. */
    static Map<String, String> withoutChecksums(Map<String, String> stored) {
        Map<String, String> headers = new HashMap<>(stored);
        headers.keySet().removeIf(name -> name.startsWith(ChecksumAlgorithm.HEADER_PREFIX));
        return headers;
    }

    static String contentType(Map<String, String> headers) {
        return headers.getOrDefault(CONTENT_TYPE, "binary/octet-stream");
    }

    /** Adds all but the content type to a response. */
    static void addTo(Exchange exchange, Map<String, String> headers) {
        headers.forEach((name, value) -> {
            if (!name.equals(CONTENT_TYPE)) {
                exchange.addHeader(CONTENT_HEADERS.getOrDefault(name, name), value);
            }
        });
    }

    static void addChecksum(Exchange exchange, Map<String, String> stored) {
        Checksum.in(stored).ifPresent(checksum -> {
            exchange.addHeader(checksum.algorithm().header(), checksum.value());
            exchange.addHeader(ChecksumScheme.TYPE_HEADER, checksum.scheme().type());
        });
    }

    private static void requireWithin(String what, int bytes, int maxBytes) {
        if (bytes > maxBytes) {
            throw new HttpException(
                    ErrorCode.METADATA_TOO_LARGE, what + " take " + bytes + " bytes, and the limit is " + maxBytes);
        }
    }
}
