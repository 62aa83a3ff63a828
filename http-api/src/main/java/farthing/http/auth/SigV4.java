package farthing.http.auth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import farthing.http.wire.PercentCoding;
import farthing.http.wire.RequestHead;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The computations of AWS Signature Version 4, as S3 uses it. */
public final class SigV4 {
    static final String ALGORITHM = "AWS4-HMAC-SHA256";
    public static final String PAYLOAD_HEADER = "x-amz-content-sha256";
    public static final String UNSIGNED_PAYLOAD = "UNSIGNED-PAYLOAD";
    public static final String UNSIGNED_CHUNKS = "STREAMING-UNSIGNED-PAYLOAD-TRAILER";
    public static final Set<String> SIGNED_CHUNKS =
            Set.of("STREAMING-AWS4-HMAC-SHA256-PAYLOAD", "STREAMING-AWS4-HMAC-SHA256-PAYLOAD-TRAILER");
    static final String SIGNATURE_PARAMETER = "X-Amz-Signature";
    static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT)
            .withZone(ZoneOffset.UTC);
    static final int DATE_CHARACTERS = 8;

    private static final Pattern BLANKS = Pattern.compile("[ \t]+");

    private SigV4() {}

    /** For clients: the headers to add so that a request's method, target, host and body are signed. */
    public static Map<String, String> sign(Credentials credentials, RequestHead request, byte[] body, Instant now) {
        return signWith(credentials, request, Hashes.sha256Hex(body), now);
    }

    /** As {@link #sign}, but leaves the body unsigned, which only data routes allow. */
    public static Map<String, String> signHead(Credentials credentials, RequestHead request, Instant now) {
        return signWith(credentials, request, UNSIGNED_PAYLOAD, now);
    }

    private static Map<String, String> signWith(
            Credentials credentials, RequestHead request, String payloadHash, Instant now) {
        String time = TIME.format(now);
        String scope = time.substring(0, DATE_CHARACTERS) + "/us-east-1/s3/aws4_request";
        Map<String, String> added = new TreeMap<>(Map.of("x-amz-date", time, PAYLOAD_HEADER, payloadHash));
        Map<String, String> headers = new TreeMap<>(request.headers());
        headers.putAll(added);
        String names = String.join(";", headers.keySet());
        String canonical = canonicalRequest(
                new RequestHead(request.method(), canonicalPath(request), canonicalQuery(request), headers, null),
                names,
                payloadHash);
        added.put(
                "authorization",
                ALGORITHM + " Credential=" + credentials.accessKey() + "/" + scope + ",SignedHeaders=" + names
                        + ",Signature=" + signature(signingKey(credentials, scope), time, scope, canonical));
        return added;
    }

    /** Encoded once and never normalised, since {@code a//b} and {@code ../x} are keys like any other. */
    static String canonicalPath(RequestHead head) {
        return PercentCoding.encode(PercentCoding.decode(head.path()));
    }

    static String canonicalQuery(RequestHead head) {
        Map<String, String> sorted = new TreeMap<>();
        head.parameters().forEach((name, value) -> sorted.put(encode(name), encode(value)));
        sorted.remove(SIGNATURE_PARAMETER);
        StringJoiner query = new StringJoiner("&");
        sorted.forEach((name, value) -> query.add(name + "=" + value));
        return query.toString();
    }

    /** Takes the path and query as they stand in the head. */
    static String canonicalRequest(RequestHead head, String signedHeaders, String payloadHash) {
        StringJoiner lines = new StringJoiner("\n");
        lines.add(head.method()).add(head.path()).add(head.query());
        for (String name : signedHeaders.split(";", -1)) {
            lines.add(name + ":"
                    + BLANKS.matcher(head.headers().getOrDefault(name, "")).replaceAll(" "));
        }
        return lines.add("").add(signedHeaders).add(payloadHash).toString();
    }

    static byte[] signingKey(Credentials credentials, String scope) {
        byte[] key = ("AWS4" + credentials.secretBytes()).getBytes(ISO_8859_1);
        for (String part : scope.split("/", -1)) {
            key = Hashes.hmac(key, part);
        }
        return key;
    }

    static String signature(byte[] signingKey, String time, String scope, String canonicalRequest) {
        return Hashes.hmacHex(
                signingKey, String.join("\n", ALGORITHM, time, scope, Hashes.sha256Hex(canonicalRequest)));
    }

    private static String encode(String text) {
        return PercentCoding.encode(text).replace("/", "%2F");
    }
}
