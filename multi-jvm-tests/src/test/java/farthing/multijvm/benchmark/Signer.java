package farthing.multijvm.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.multijvm.harness.AccessKey;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.hc.core5.http.ClassicHttpRequest;

/** SigV4 for one connection, with the body's hash. The SDK's signer would cost the shared cores more than a node's check. */
final class Signer {
    private static final String NAMES = "host;x-amz-content-sha256;x-amz-date";
    private static final HexFormat HEX = HexFormat.of();

    private final String time = DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC)
            .format(Instant.now());
    private final String scope = time.substring(0, 8) + "/us-east-1/s3/aws4_request";
    private final String keyId;
    private final Mac mac;
    private final MessageDigest sha256;

    Signer(AccessKey key) {
        keyId = key.id();
        try {
            sha256 = MessageDigest.getInstance("SHA-256");
            mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(("AWS4" + key.secret()).getBytes(UTF_8), "HmacSHA256"));
            for (String part : scope.split("/", -1)) {
                mac.init(new SecretKeySpec(mac.doFinal(part.getBytes(UTF_8)), "HmacSHA256"));
            }
        } catch (GeneralSecurityException missing) {
            throw new IllegalStateException(missing);
        }
    }

    void sign(ClassicHttpRequest request) throws IOException {
        String payload = HEX.formatHex(sha256.digest(
                request.getEntity() == null
                        ? new byte[0]
                        : request.getEntity().getContent().readAllBytes()));
        String canonical = String.join(
                "\n",
                request.getMethod(),
                request.getPath(),
                "",
                "host:" + request.getFirstHeader("Host").getValue(),
                "x-amz-content-sha256:" + payload,
                "x-amz-date:" + time,
                "",
                NAMES,
                payload);
        String signed = String.join(
                "\n", "AWS4-HMAC-SHA256", time, scope, HEX.formatHex(sha256.digest(canonical.getBytes(UTF_8))));
        request.addHeader("x-amz-content-sha256", payload);
        request.addHeader("x-amz-date", time);
        request.addHeader(
                "Authorization",
                "AWS4-HMAC-SHA256 Credential=" + keyId + "/" + scope + ",SignedHeaders=" + NAMES + ",Signature="
                        + HEX.formatHex(mac.doFinal(signed.getBytes(UTF_8))));
    }
}
