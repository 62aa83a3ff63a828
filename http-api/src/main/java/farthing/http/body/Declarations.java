package farthing.http.body;

import farthing.http.auth.SigV4;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a request's headers say of its body.
 *
 * @param framed whether it is aws-chunked
 * @param signed whether its chunks carry signatures
 * @param sentBytes its size with any aws-chunked framing
 * @param size its size without
 * @param sha256 in hex, of the bytes as they are sent
 * @param trailing the algorithm of a checksum that follows the last chunk
 */
record Declarations(
        boolean framed,
        boolean signed,
        OptionalLong sentBytes,
        OptionalLong size,
        @Nullable String sha256,
        @Nullable String md5,
        Optional<Checksum> checksum,
        Optional<ChecksumAlgorithm> trailing) {
    static final int MD5_BYTES = 16;

    private static final String DECODED_LENGTH = "x-amz-decoded-content-length";
    private static final String TRAILER = "x-amz-trailer";
    private static final Pattern LENGTH = Pattern.compile("[0-9]{1,18}");

    /** Any one sign of framing counts, and doubt is refused, so that framing is never stored as data. */
    static Declarations of(Map<String, String> headers, Optional<Checksum> checksum) {
        String hash = headers.getOrDefault(SigV4.PAYLOAD_HEADER, SigV4.UNSIGNED_PAYLOAD);
        boolean signed = SigV4.SIGNED_CHUNKS.contains(hash);
        boolean streaming = signed || hash.equals(SigV4.UNSIGNED_CHUNKS);
        if (!streaming && hash.startsWith("STREAMING-")) {
            throw new HttpException(ErrorCode.NOT_IMPLEMENTED, "x-amz-content-sha256: " + hash + " is not implemented");
        }
        boolean framed = streaming || ContentCodings.hasFraming(headers.getOrDefault("content-encoding", ""));
        if (!framed && (headers.containsKey(DECODED_LENGTH) || headers.containsKey(TRAILER))) {
            throw new HttpException(
                    ErrorCode.INVALID_REQUEST, DECODED_LENGTH + " and " + TRAILER + " need an aws-chunked body");
        }
        Optional<ChecksumAlgorithm> trailing =
                Optional.ofNullable(headers.get(TRAILER)).map(Declarations::algorithmOf);
        if (trailing.isPresent() && checksum.isPresent()) {
            throw Checksum.moreThanOne();
        }
        String md5 = headers.get("content-md5");
        if (md5 != null) {
            digest("Content-MD5", md5, MD5_BYTES);
        }
        checksum.ifPresent(Declarations::digest);
        OptionalLong sent = headers.containsKey("transfer-encoding")
                ? OptionalLong.empty()
                : OptionalLong.of(length(headers, "content-length").orElse(0));
        return new Declarations(
                framed,
                signed,
                sent,
                framed ? length(headers, DECODED_LENGTH) : sent,
                streaming || hash.equals(SigV4.UNSIGNED_PAYLOAD) ? null : hash,
                md5,
                checksum,
                trailing);
    }

    static byte[] digest(Checksum checksum) {
        return digest(
                checksum.algorithm().header(),
                checksum.value(),
                checksum.algorithm().bytes());
    }

    static byte[] digest(String header, String base64, int bytes) {
        byte[] digest;
        try {
            digest = Base64.getDecoder().decode(base64);
        } catch (IllegalArgumentException malformed) {
            digest = new byte[0];
        }
        if (digest.length != bytes) {
            throw new HttpException(ErrorCode.INVALID_DIGEST, header + " is not " + bytes + " bytes in Base64");
        }
        return digest;
    }

    Optional<ChecksumAlgorithm> algorithm() {
        return checksum.map(Checksum::algorithm).or(() -> trailing);
    }

    private static ChecksumAlgorithm algorithmOf(String trailer) {
        return Checksum.in(Map.of(trailer.toLowerCase(Locale.ROOT), ""))
                .orElseThrow(() -> new HttpException(ErrorCode.INVALID_REQUEST, TRAILER + " must name one checksum"))
                .algorithm();
    }

    private static OptionalLong length(Map<String, String> headers, String name) {
        String text = headers.get(name);
        if (text != null && !LENGTH.matcher(text).matches()) {
            throw new HttpException(ErrorCode.INVALID_ARGUMENT, name + " is not a whole number");
        }
        return text == null ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(text));
    }
}
