package farthing.http.auth;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a request says about its SigV4 signature: well formed and in date, but not verified. No error repeats the
 * request's text, in which a confused client may have put a secret.
 *
 * @param scope {@code date/region/s3/aws4_request}
 * @param signedHeaders their names, with semicolons between
 */
record Claim(String accessKey, String scope, String time, String signedHeaders, String signature, boolean presigned) {
    private static final Duration MAX_SKEW = Duration.ofMinutes(15);
    private static final Duration MAX_VALIDITY = Duration.ofDays(7);
    private static final int MAX_SIGNED_HEADERS = 512;
    private static final Pattern CREDENTIAL = Pattern.compile("([^/]{1,128})/([0-9]{8}/[^/]{0,64}/s3/aws4_request)");
    private static final Pattern SECONDS = Pattern.compile("[0-9]{1,6}");
    private static final Set<String> HEADER_FIELDS = Set.of("Credential", "SignedHeaders", "Signature");

    /** The fields are what follows the algorithm in the Authorization header. */
    static Claim inHeader(RequestHead head, String fields, Instant now) {
        Map<String, String> values = new HashMap<>();
        String[] parts = fields.split(",", -1);
        for (String part : parts) {
            int equals = part.indexOf('=');
            values.put(
                    part.substring(0, Math.max(equals, 0)).strip(),
                    part.substring(equals + 1).strip());
        }
        if (parts.length != HEADER_FIELDS.size() || !values.keySet().equals(HEADER_FIELDS)) {
            throw malformed(false, "the Authorization header needs Credential, SignedHeaders and Signature, once each");
        }
        Instant signedAt = timeOf(head);
        Claim claim = checked(head, values, "", signedAt, false);
        if (Duration.between(signedAt, now).abs().compareTo(MAX_SKEW) > 0) {
            throw new HttpException(
                    ErrorCode.REQUEST_TIME_TOO_SKEWED,
                    "the request's time is more than 15 minutes from this node's, " + SigV4.TIME.format(now));
        }
        return claim;
    }

    static Claim inQuery(RequestHead head, Map<String, String> parameters, Instant now) {
        if (!required(parameters, "X-Amz-Algorithm").equals(SigV4.ALGORITHM)) {
            throw malformed(true, "X-Amz-Algorithm must be " + SigV4.ALGORITHM);
        }
        Instant signedAt = parse(required(parameters, "X-Amz-Date"), SigV4.TIME)
                .orElseThrow(() -> malformed(true, "X-Amz-Date must be a time such as 20260131T235959Z"));
        String seconds = required(parameters, "X-Amz-Expires");
        if (!SECONDS.matcher(seconds).matches() || Long.parseLong(seconds) > MAX_VALIDITY.toSeconds()) {
            throw malformed(true, "X-Amz-Expires must be a number of seconds up to " + MAX_VALIDITY.toSeconds());
        }
        Claim claim = checked(head, parameters, "X-Amz-", signedAt, true);
        if (signedAt.isAfter(now.plus(MAX_SKEW))) {
            throw new HttpException(ErrorCode.ACCESS_DENIED, "Request is not valid yet");
        }
        if (now.isAfter(signedAt.plusSeconds(Long.parseLong(seconds)))) {
            throw new HttpException(ErrorCode.ACCESS_DENIED, "Request has expired");
        }
        return claim;
    }

    private static Claim checked(
            RequestHead head, Map<String, String> fields, String prefix, Instant signedAt, boolean presigned) {
        Matcher credential = CREDENTIAL.matcher(required(fields, prefix + "Credential"));
        if (!credential.matches()) {
            throw malformed(presigned, "the credential must have the form KEY/YYYYMMDD/REGION/s3/aws4_request");
        }
        String time = SigV4.TIME.format(signedAt);
        if (!credential.group(2).startsWith(time.substring(0, SigV4.DATE_CHARACTERS))) {
            throw malformed(presigned, "the credential's date is not that of the request");
        }
        String signedHeaders = required(fields, prefix + "SignedHeaders");
        String signature = required(fields, prefix + "Signature");
        requireCovered(head, signedHeaders, presigned);
        return new Claim(credential.group(1), credential.group(2), time, signedHeaders, signature, presigned);
    }

    /** Otherwise whoever holds a presigned PUT could add a header that makes it a copy. */
    private static void requireCovered(RequestHead head, String signedHeaders, boolean presigned) {
        List<String> names = Arrays.asList(signedHeaders.split(";", -1));
        Set<String> signed = new HashSet<>(names);
        // A name given many times would multiply its header's size in the canonical request.
        if (signed.size() != names.size() || names.size() > MAX_SIGNED_HEADERS) {
            throw malformed(presigned, "the signed headers must be at most " + MAX_SIGNED_HEADERS + " distinct names");
        }
        if (!signed.contains("host")) {
            throw unsigned("host");
        }
        for (String name : head.headers().keySet()) {
            if (name.startsWith("x-amz-") && !name.equals(SigV4.PAYLOAD_HEADER) && !signed.contains(name)) {
                throw unsigned(name);
            }
        }
    }

    private static Instant timeOf(RequestHead head) {
        String given = head.headers().getOrDefault("x-amz-date", head.headers().getOrDefault("date", ""));
        return parse(given, SigV4.TIME)
                .or(() -> parse(given, DateTimeFormatter.RFC_1123_DATE_TIME))
                .orElseThrow(() -> new HttpException(
                        ErrorCode.ACCESS_DENIED, "a signed request needs a valid x-amz-date or Date header"));
    }

    private static Optional<Instant> parse(String text, DateTimeFormatter format) {
        try {
            return Optional.of(format.parse(text, Instant::from));
        } catch (DateTimeException invalid) {
            return Optional.empty();
        }
    }

    private static String required(Map<String, String> parameters, String name) {
        String value = parameters.get(name);
        if (value == null) {
            throw malformed(true, "a presigned URL needs the parameter " + name);
        }
        return value;
    }

    private static HttpException unsigned(String header) {
        return new HttpException(ErrorCode.ACCESS_DENIED, "the header " + header + " must be signed");
    }

    private static HttpException malformed(boolean presigned, String reason) {
        return new HttpException(
                presigned ? ErrorCode.AUTHORIZATION_QUERY_MALFORMED : ErrorCode.AUTHORIZATION_HEADER_MALFORMED, reason);
    }
}
