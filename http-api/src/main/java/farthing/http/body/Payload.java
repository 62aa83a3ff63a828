package farthing.http.body;

import farthing.http.auth.ChunkSignatures;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.protocols.data.Bytes;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/** One request's body without its framing, checked against every size, digest and signature that it declares. */
public final class Payload {
    private static final int FRAMING_ALLOWANCE_BYTES = 4 << 10;

    private final Declarations declared;
    private final long maxBytes;
    private final @Nullable AwsChunks chunks;
    private final @Nullable Hasher sha256;
    private Digests digests;
    private long size;

    /** A body that has been read whole, and has passed its checks. */
    public record Whole(Bytes bytes, Digests.Result digests) {}

    private Payload(Declarations declared, ChunkSignatures signatures, long maxBytes) {
        this.declared = declared;
        this.maxBytes = maxBytes;
        this.chunks =
                declared.framed() ? new AwsChunks(declared.signed() ? signatures : ChunkSignatures.unchecked()) : null;
        this.sha256 = declared.sha256() == null ? null : Hasher.named("SHA-256");
        this.digests = new Digests(declared.algorithm());
        requireWithinLimit(declared.size().orElse(0));
    }

    /** Throws if the headers alone show that the body cannot be accepted. */
    public static Payload of(Map<String, String> headers, ChunkSignatures signatures, long maxBytes) {
        return new Payload(Declarations.of(headers, Checksum.in(headers)), signatures, maxBytes);
    }

    /** For CompleteMultipartUpload, whose checksum header describes the object and not the request's body. */
    public static Payload ofPartList(Map<String, String> headers, ChunkSignatures signatures, long maxBytes) {
        return new Payload(Declarations.of(headers, Optional.empty()), signatures, maxBytes);
    }

    /** Has this checksum computed even if the request declares none. Call it before reading. */
    public void require(ChecksumAlgorithm algorithm) {
        if (declared.algorithm().orElse(algorithm) != algorithm) {
            throw new HttpException(
                    ErrorCode.INVALID_REQUEST, "the upload was created for " + algorithm + " checksums, and no others");
        }
        digests = new Digests(Optional.of(algorithm));
    }

    /** Whether it is known to have at most this size, with framing in proportion. */
    public boolean fitsIn(int bytes) {
        return declared.size().orElse(Long.MAX_VALUE) <= bytes
                && declared.sentBytes().orElse(0) <= withFraming(bytes);
    }

    /** Only for a body that is known to be small, or whose limit is. */
    public CompletionStage<Whole> readWhole(Exchange exchange) {
        long bytes = declared.size().orElse(maxBytes);
        long room = chunks == null ? bytes : withFraming(declared.sentBytes().isPresent() ? maxBytes : bytes);
        return exchange.body((int) Math.min(room, Integer.MAX_VALUE)).thenApply(sent -> {
            ByteString data = accept(ByteString.fromArrayUnsafe(sent));
            return new Whole(Bytes.wrap(chunks == null ? sent : data.toArray()), finish());
        });
    }

    /** Nothing may be made of these bytes until {@link #finish} has returned. */
    public Source<ByteString, ?> stream(Exchange exchange) {
        return exchange.bodyStream().map(this::accept).filterNot(ByteString::isEmpty);
    }

    /** Throws unless the bytes that have come are the whole body, undamaged. */
    public Digests.Result finish() {
        Map<String, String> trailer = chunks == null ? Map.of() : chunks.finish();
        if (size != declared.size().orElse(size)) {
            throw wrongSize();
        }
        if (sha256 != null && !HexFormat.of().formatHex(sha256.finish()).equalsIgnoreCase(declared.sha256())) {
            throw new HttpException(ErrorCode.CONTENT_SHA256_MISMATCH, "the body does not match x-amz-content-sha256");
        }
        Digests.Result actual = digests.finish();
        String md5 = declared.md5();
        if (md5 != null) {
            byte[] expected = Declarations.digest("Content-MD5", md5, Declarations.MD5_BYTES);
            requireMatch("Content-MD5", expected, HexFormat.of().parseHex(actual.etag()));
        }
        checksumIn(trailer)
                .or(declared::checksum)
                .ifPresent(expected -> requireMatch(
                        expected.algorithm().header(),
                        Declarations.digest(expected),
                        Declarations.digest(actual.checksum().orElseThrow())));
        return actual;
    }

    ByteString accept(ByteString sent) {
        if (sha256 != null) {
            sha256.add(sent);
        }
        ByteString data = chunks == null ? sent : chunks.decode(sent);
        size += data.size();
        requireWithinLimit(size);
        if (size > declared.size().orElse(size)) {
            throw wrongSize();
        }
        return digests.add(data);
    }

    private Optional<Checksum> checksumIn(Map<String, String> trailer) {
        Set<String> announced =
                declared.trailing().map(algorithm -> Set.of(algorithm.header())).orElse(Set.of());
        if (!trailer.keySet().equals(announced)) {
            throw new HttpException(
                    ErrorCode.MALFORMED_TRAILER, "the trailer does not have just the header that x-amz-trailer names");
        }
        return Checksum.in(trailer);
    }

    private void requireWithinLimit(long bytes) {
        if (bytes > maxBytes) {
            throw HttpException.tooLarge(maxBytes);
        }
    }

    private static long withFraming(long bytes) {
        return 2 * bytes + FRAMING_ALLOWANCE_BYTES;
    }

    private static void requireMatch(String header, byte[] expected, byte[] actual) {
        if (!Arrays.equals(expected, actual)) {
            throw new HttpException(ErrorCode.BAD_DIGEST, "the body does not match " + header);
        }
    }

    private static HttpException wrongSize() {
        return new HttpException(
                ErrorCode.INCOMPLETE_BODY, "the body does not have the size that its request declares");
    }
}
