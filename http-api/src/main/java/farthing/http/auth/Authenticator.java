package farthing.http.auth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import farthing.json.UserText;
import java.time.Clock;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds out who sent a request, from its SigV4 signature or its Basic credentials. */
final class Authenticator {
    /** These are S3's words, which some clients look for before they switch to SigV4. */
    private static final String USE_SIGV4 =
            "The authorization mechanism you have provided is not supported. Please use AWS4-HMAC-SHA256.";

    private static final Pattern SHA256 = Pattern.compile("[0-9a-fA-F]{64}");

    /** Of a body that is read before its signature is checked. All connections together cannot use up a node's room. */
    private static final int MAX_UNVERIFIED_BYTES = 64 << 10;

    private final Keyring keyring;
    private final Clock clock;
    private final Verifier verifier = new Verifier();

    Authenticator(Keyring keyring, Clock clock) {
        this.keyring = keyring;
        this.clock = clock;
    }

    /** The route must check the body against x-amz-content-sha256, or its chunks against their signatures. */
    CompletionStage<Principal> forData(Exchange exchange) {
        RequestHead head = exchange.head();
        Claim claim = claimOf(head);
        if (claim == null) {
            return basic(exchange);
        }
        String payloadHash = claim.presigned() ? SigV4.UNSIGNED_PAYLOAD : declaredPayload(head);
        return keyring.find(claim.accessKey()).thenApply(entry -> verified(head, claim, entry, payloadHash));
    }

    /** A signature must cover the body, which is read and checked here. */
    CompletionStage<Principal> forAdmin(Exchange exchange) {
        RequestHead head = exchange.head();
        Claim claim = claimOf(head);
        if (claim == null) {
            return basic(exchange);
        }
        if (claim.presigned()) {
            throw new HttpException(ErrorCode.ACCESS_DENIED, "the admin routes take no presigned URLs");
        }
        if (!hasBody(head)
                || head.header(SigV4.PAYLOAD_HEADER) != null
                || head.contentLength() > MAX_UNVERIFIED_BYTES) {
            return forData(exchange).thenCompose(principal -> withBodyAsDeclared(exchange, principal));
        }
        // Older versions of curl sign the body's hash without declaring it.
        return keyring.find(claim.accessKey())
                .thenCompose(entry -> exchange.keepBody(MAX_UNVERIFIED_BYTES)
                        .thenApply(body -> verified(head, claim, entry, Hashes.sha256Hex(body))));
    }

    static boolean isPresigned(Map<String, String> parameters) {
        return parameters.containsKey("X-Amz-Algorithm")
                || parameters.containsKey("X-Amz-Credential")
                || parameters.containsKey(SigV4.SIGNATURE_PARAMETER);
    }

    /** Null if the request has Basic credentials instead. */
    private @Nullable Claim claimOf(RequestHead head) {
        String authorization = head.headers().getOrDefault("authorization", "");
        Map<String, String> parameters = head.parameters();
        if (isPresigned(parameters)) {
            if (!authorization.isEmpty()) {
                throw new HttpException(
                        ErrorCode.INVALID_ARGUMENT,
                        "a request has a presigned URL or an Authorization header, not both");
            }
            return Claim.inQuery(head, parameters, clock.instant());
        }
        if (authorization.isEmpty()) {
            throw parameters.containsKey("AWSAccessKeyId")
                    ? new HttpException(ErrorCode.INVALID_REQUEST, USE_SIGV4)
                    : new HttpException(ErrorCode.ACCESS_DENIED, Gate.CREDENTIALS_NEEDED);
        }
        String scheme = authorization.split(" ", 2)[0];
        if (scheme.equals(SigV4.ALGORITHM)) {
            return Claim.inHeader(head, authorization.substring(scheme.length()), clock.instant());
        }
        if (!scheme.equalsIgnoreCase("Basic")) {
            throw new HttpException(ErrorCode.INVALID_REQUEST, USE_SIGV4);
        }
        return null;
    }

    private Principal verified(RequestHead head, Claim claim, Keyring.Entry entry, String payloadHash) {
        return entry.principal().with(verifier.verify(head, claim, entry.credentials(), payloadHash));
    }

    private CompletionStage<Principal> basic(Exchange exchange) {
        WebPages.refuseForeign(exchange);
        if (!exchange.caller().tls() && !exchange.caller().loopback()) {
            throw new HttpException(
                    ErrorCode.ACCESS_DENIED, "HTTP Basic is taken only over TLS or from loopback; sign with SigV4");
        }
        String encoded = requireNonNull(exchange.head().header("authorization")).substring("Basic".length());
        String[] pair = decoded(encoded.strip()).split(":", 2);
        if (pair.length != 2) {
            throw new HttpException(
                    ErrorCode.AUTHORIZATION_HEADER_MALFORMED, "Basic credentials are KEY:SECRET in Base64");
        }
        return keyring.find(pair[0]).thenApply(entry -> {
            if (!Hashes.same(pair[1], entry.credentials().secretBytes())) {
                throw new HttpException(ErrorCode.SIGNATURE_DOES_NOT_MATCH, "the secret does not match the access key");
            }
            return entry.principal();
        });
    }

    private static CompletionStage<Principal> withBodyAsDeclared(Exchange exchange, Principal principal) {
        String declared = declaredPayload(exchange.head());
        boolean hashed = SHA256.matcher(declared).matches();
        if (!hashed && hasBody(exchange.head())) {
            throw new HttpException(
                    ErrorCode.INVALID_REQUEST,
                    "on admin routes " + SigV4.PAYLOAD_HEADER + " must be the body's SHA-256");
        }
        return exchange.keepBody(UserText.MAX_BYTES).thenApply(body -> {
            if (hashed && !declared.equalsIgnoreCase(Hashes.sha256Hex(body))) {
                throw new HttpException(
                        ErrorCode.CONTENT_SHA256_MISMATCH, "the body does not match " + SigV4.PAYLOAD_HEADER);
            }
            return principal;
        });
    }

    private static String declaredPayload(RequestHead head) {
        String declared = head.header(SigV4.PAYLOAD_HEADER);
        if (declared == null) {
            if (hasBody(head)) {
                throw new HttpException(
                        ErrorCode.INVALID_REQUEST,
                        "a signed request with a body needs the header " + SigV4.PAYLOAD_HEADER
                                + ": the body's SHA-256 in hex, or " + SigV4.UNSIGNED_PAYLOAD);
            }
            return Hashes.OF_NOTHING;
        }
        if (!declared.equals(SigV4.UNSIGNED_PAYLOAD)
                && !declared.equals(SigV4.UNSIGNED_CHUNKS)
                && !SigV4.SIGNED_CHUNKS.contains(declared)
                && !SHA256.matcher(declared).matches()) {
            throw new HttpException(
                    ErrorCode.INVALID_ARGUMENT,
                    SigV4.PAYLOAD_HEADER + " must be a SHA-256 in hex, UNSIGNED-PAYLOAD or a STREAMING form of SigV4");
        }
        return declared;
    }

    private static boolean hasBody(RequestHead head) {
        return head.isChunked() || head.contentLength() > 0;
    }

    private static String decoded(String base64) {
        try {
            return new String(Base64.getDecoder().decode(base64), ISO_8859_1);
        } catch (IllegalArgumentException malformed) {
            return "";
        }
    }
}
