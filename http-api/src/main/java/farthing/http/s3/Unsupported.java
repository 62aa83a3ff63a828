package farthing.http.s3;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Refuses the parts of S3 that are not built, so that none is taken for a plain read, write or delete. */
final class Unsupported {
    /** What SDKs and presigned URLs add without changing the operation. */
    private static final Set<String> NEUTRAL_PARAMETERS = Set.of(
            "x-id",
            "X-Amz-Algorithm",
            "X-Amz-Content-Sha256",
            "X-Amz-Credential",
            "X-Amz-Date",
            "X-Amz-Expires",
            "X-Amz-Security-Token",
            "X-Amz-Signature",
            "X-Amz-SignedHeaders",
            "AWSAccessKeyId",
            "Expires",
            "Signature");

    private static final List<String> HEADER_PREFIXES = List.of(
            "x-amz-copy-source-server-side-encryption",
            "x-amz-expected-bucket-owner",
            "x-amz-grant-",
            "x-amz-if-",
            "x-amz-object-lock-",
            "x-amz-rename-source",
            "x-amz-server-side-encryption",
            "x-amz-source-expected-bucket-owner",
            "x-amz-website-redirect-location",
            "x-amz-write-offset-bytes");

    private static final Set<String> WRITE_HEADERS =
            Set.of("if-match", "if-none-match", "if-unmodified-since", "content-range");

    private static final Pattern UNDER_LOCALHOST = Pattern.compile("([a-z0-9.-]{1,253}\\.)localhost(:[0-9]+)?");

    private Unsupported() {}

    /** Throws if the request has a query parameter that its operation does not know, or such a header. */
    static void refuse(RequestHead head, Set<String> knownParameters, boolean copying) {
        for (String name : head.parameters().keySet()) {
            if (!knownParameters.contains(name) && !NEUTRAL_PARAMETERS.contains(name) && !QueryHeaders.includes(name)) {
                throw notImplemented("the query parameter " + name);
            }
        }
        boolean writing = !head.method().equals("GET") && !head.method().equals("HEAD");
        head.headers().forEach((name, value) -> {
            if (asksForMore(name, value)) {
                throw notImplemented("the header " + name + ": " + value);
            }
            if ((writing && WRITE_HEADERS.contains(name))
                    || (!copying && name.startsWith(CopySource.HEADER))
                    || (name.startsWith("x-amz-") && HEADER_PREFIXES.stream().anyMatch(name::startsWith))) {
                throw notImplemented(head.method() + " with the header " + name);
            }
        });
    }

    /**
     * Given localhost as their endpoint, SDKs put the bucket before it, and such names resolve without any setup. The
     * key would then be taken for a bucket. Other hosts are left alone, or a bucket's name could shut a node down.
     */
    static void refuseVirtualHost(RequestHead head, Set<String> buckets) {
        Matcher host = UNDER_LOCALHOST.matcher(head.headers().getOrDefault("host", ""));
        String labels = host.matches() ? host.group(1) : "";
        for (int dot = labels.indexOf('.'); dot >= 0; dot = labels.indexOf('.', dot + 1)) {
            if (buckets.contains(labels.substring(0, dot))) {
                throw new HttpException(
                        ErrorCode.NOT_IMPLEMENTED,
                        "naming the bucket in the host is not implemented; set the client to path style");
            }
        }
    }

    static HttpException notImplemented(String what) {
        return new HttpException(ErrorCode.NOT_IMPLEMENTED, what + " is not implemented");
    }

    /** Clients send these headers by default, with values that ask for nothing. */
    private static boolean asksForMore(String name, String value) {
        return switch (name) {
            case "x-amz-tagging" -> !value.isEmpty();
            case "x-amz-acl" ->
                !value.isEmpty() && !value.equals("private") && !value.equals("bucket-owner-full-control");
            case "x-amz-storage-class" -> !value.isEmpty() && !value.equals("STANDARD");
            case "x-amz-bucket-object-lock-enabled" -> !value.equalsIgnoreCase("false");
            default -> false;
        };
    }
}
