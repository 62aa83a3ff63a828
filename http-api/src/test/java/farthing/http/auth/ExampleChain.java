package farthing.http.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The chain of signatures in the S3 API reference's example of a chunked upload with a trailer. */
public final class ExampleChain {
    private static final String SCOPE = "20130524/us-east-1/s3/aws4_request";

    private ExampleChain() {}

    public static ChunkSignatures start() throws GeneralSecurityException {
        byte[] key = "AWS4wJalrXUtnFEMI/K7MDENG/bPxRfiCYEXAMPLEKEY".getBytes(UTF_8);
        for (String step : SCOPE.split("/", -1)) {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key, "HmacSHA256"));
            key = mac.doFinal(step.getBytes(UTF_8));
        }
        return new ChunkSignatures(
                key, "20130524T000000Z", SCOPE, "106e2a8a18243abcf37539882f36619c00e2dfc72633413f02d3b74544bfeb8e");
    }
}
