package farthing.http.auth;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * The chain of signatures in one request's aws-chunked body. Each covers the one before it, so verify every chunk in
 * order, the last and empty one included, and then the trailer.
 */
public final class ChunkSignatures {
    private final byte @Nullable [] signingKey;
    private final String timeAndScope;
    private String previous;

    ChunkSignatures(byte @Nullable [] signingKey, String time, String scope, String seedSignature) {
        this.signingKey = signingKey;
        this.timeAndScope = time + "\n" + scope + "\n";
        this.previous = seedSignature;
    }

    /** For a request with no signature to start from, as on an open node. It accepts everything. */
    public static ChunkSignatures unchecked() {
        return new ChunkSignatures(null, "", "", "");
    }

    /** If not, the chunks need not be hashed. */
    public boolean isChecked() {
        return signingKey != null;
    }

    /** Throws SignatureDoesNotMatch unless the hex signature is that of the next chunk, which has this digest. */
    public void verifyChunk(byte[] sha256, String signature) {
        verify("PAYLOAD", Hashes.OF_NOTHING + "\n" + HexFormat.of().formatHex(sha256), signature, "a chunk");
    }

    /** The canonical trailer has {@code name:value\n} for each trailing header but the signature, in lower-case names. */
    public void verifyTrailer(String canonicalTrailer, String signature) {
        verify("TRAILER", Hashes.sha256Hex(canonicalTrailer), signature, "the trailer");
    }

    private void verify(String kind, String hashes, String signature, String what) {
        if (signingKey == null) {
            return;
        }
        String signed = "AWS4-HMAC-SHA256-" + kind + "\n" + timeAndScope + previous + "\n" + hashes;
        if (!Hashes.same(signature, Hashes.hmacHex(signingKey, signed))) {
            throw new HttpException(ErrorCode.SIGNATURE_DOES_NOT_MATCH, "the signature of " + what + " does not match");
        }
        previous = signature;
    }
}
