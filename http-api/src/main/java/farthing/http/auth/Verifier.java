package farthing.http.auth;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;

/** Checks signatures, and keeps the signing keys of those that were right: deriving one takes four HMACs. */
final class Verifier {
    private static final int MAX_CACHED_KEYS = 8_192;

    private record Scoped(Credentials credentials, String scope) {}

    private final Map<Scoped, byte[]> signingKeys = new ConcurrentHashMap<>();

    /** Throws unless the claim is true. Returns what checks the rest of an aws-chunked body. */
    ChunkSignatures verify(RequestHead head, Claim claim, Credentials credentials, String payloadHash) {
        Scoped scoped = new Scoped(credentials, claim.scope());
        byte[] cached = signingKeys.get(scoped);
        byte[] key = cached != null ? cached : SigV4.signingKey(credentials, claim.scope());
        String path = SigV4.canonicalPath(head);
        String query = SigV4.canonicalQuery(head);
        BiPredicate<String, String> signedAs = (signedPath, signedQuery) -> {
            RequestHead signed = new RequestHead(head.method(), signedPath, signedQuery, head.headers(), null);
            String canonical = SigV4.canonicalRequest(signed, claim.signedHeaders(), payloadHash);
            return Hashes.same(claim.signature(), SigV4.signature(key, claim.time(), claim.scope(), canonical));
        };
        // Versions of curl sign the path, or the query too, as they send it. Either spelling decodes to the same
        // request.
        if (!signedAs.test(path, query)
                && !signedAs.test(head.path(), query)
                && !signedAs.test(head.path(), head.query())) {
            throw new HttpException(
                    ErrorCode.SIGNATURE_DOES_NOT_MATCH,
                    "the signature does not match; check the secret key, and that nothing alters the request");
        }
        if (cached == null) {
            if (signingKeys.size() >= MAX_CACHED_KEYS) {
                signingKeys.clear();
            }
            signingKeys.put(scoped, key);
        }
        return new ChunkSignatures(key, claim.time(), claim.scope(), claim.signature());
    }
}
