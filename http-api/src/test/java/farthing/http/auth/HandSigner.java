package farthing.http.auth;

import farthing.http.wire.RequestHead;
import java.time.Instant;
import java.util.Map;

/** Signs only the host and the time, and leaves it to the test whether the payload's hash is declared. */
public final class HandSigner {
    private HandSigner() {}

    public static String hash(String body) {
        return Hashes.sha256Hex(body);
    }

    /** The two header lines of a PUT to localhost. */
    public static String[] put(Credentials sender, String path, String payloadHash) {
        String time = SigV4.TIME.format(Instant.now());
        String scope = time.substring(0, SigV4.DATE_CHARACTERS) + "/anywhere/s3/aws4_request";
        RequestHead head = new RequestHead("PUT", path, "", Map.of("host", "localhost", "x-amz-date", time), null);
        String canonical = SigV4.canonicalRequest(head, "host;x-amz-date", payloadHash);
        String signature = SigV4.signature(SigV4.signingKey(sender, scope), time, scope, canonical);
        return new String[] {
            "X-Amz-Date: " + time,
            "Authorization: AWS4-HMAC-SHA256 Credential=" + sender.accessKey() + "/" + scope
                    + ", SignedHeaders=host;x-amz-date, Signature=" + signature
        };
    }
}
