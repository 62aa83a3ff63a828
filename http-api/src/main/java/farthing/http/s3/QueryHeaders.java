package farthing.http.s3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.http.wire.RequestHead;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** The headers that the SDKs for JavaScript and Go move into the query when they presign a URL. */
final class QueryHeaders {
    private static final Pattern NAME =
            Pattern.compile("(?i)x-amz-(acl|storage-class|user-agent|sdk-checksum-algorithm|(checksum|meta)-.*)");
    private static final Pattern TOKEN = Pattern.compile("[-_.!#$%&'*+^`|~0-9a-z]+");

    /** The SDK for JavaScript has no body when it presigns a PUT, and by default signs the CRC32 of nothing. */
    private static final Map.Entry<String, String> PLACEHOLDER = Map.entry("x-amz-checksum-crc32", "AAAAAA==");

    private QueryHeaders() {}

    static boolean includes(String parameter) {
        return NAME.matcher(parameter).matches();
    }

    /** The head as it would be had they stayed headers. */
    static RequestHead restore(RequestHead head) {
        if (head.query().isEmpty()) {
            return head;
        }
        Map<String, String> headers = new HashMap<>(head.headers());
        head.parameters().forEach((name, value) -> {
            if (includes(name)) {
                add(headers, name.toLowerCase(Locale.ROOT), value);
            }
        });
        return new RequestHead(head.method(), head.path(), head.query(), headers, head.defect());
    }

    private static void add(Map<String, String> headers, String name, String text) {
        // Metadata goes out again as a header, so it must not be able to end one.
        if (!TOKEN.matcher(name).matches() || text.chars().anyMatch(Character::isISOControl)) {
            throw Query.invalid("the query parameter " + name + " cannot stand for a header");
        }
        String value = new String(text.getBytes(UTF_8), ISO_8859_1);
        if (!headers.getOrDefault(name, value).equals(value)) {
            throw Query.invalid("the request gives " + name + " two values");
        }
        if (!PLACEHOLDER.equals(Map.entry(name, value))) {
            headers.put(name, value);
        }
    }
}
