package farthing.http.body;

import farthing.http.auth.ChunkSignatures;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * Takes the aws-chunked framing off one body. Data passes on before its signature has come up, so nothing may be made
 * of it until {@link #finish} has returned.
 */
final class AwsChunks {
    private static final int MAX_LINE_BYTES = 256;
    private static final int MAX_TRAILER_BYTES = 1024;
    private static final Pattern SIZE = Pattern.compile("([0-9a-fA-F]{1,15})(?:;chunk-signature=([!-~]+))?\r");
    private static final String TRAILER_SIGNATURE = "x-amz-trailer-signature";

    private enum Place {
        SIZE,
        DATA,
        DATA_END,
        TRAILER
    }

    private final ChunkSignatures signatures;
    private final @Nullable Hasher chunkHash;
    private final StringBuilder line = new StringBuilder();
    private final Map<String, String> trailer = new TreeMap<>();
    private Place place = Place.SIZE;
    private long remainingBytes;
    private String signature = "";
    private int trailerBytes;
    private boolean mayEnd;

    AwsChunks(ChunkSignatures signatures) {
        this.signatures = signatures;
        this.chunkHash = signatures.isChecked() ? Hasher.named("SHA-256") : null;
    }

    /** The data in the next piece of the body, as slices of it. */
    ByteString decode(ByteString input) {
        ByteString data = ByteString.emptyByteString();
        int position = 0;
        while (position < input.size()) {
            if (place == Place.DATA) {
                int end = position + (int) Math.min(remainingBytes, input.size() - position);
                data = data.concat(readData(input.slice(position, end)));
                position = end;
            } else {
                readText((char) (input.apply(position++) & 0xFF));
            }
        }
        return data;
    }

    /** Returns the trailing headers, by lower-case name. */
    Map<String, String> finish() {
        if (!mayEnd) {
            throw new HttpException(ErrorCode.INCOMPLETE_BODY, "the aws-chunked body ends before its framing does");
        }
        String trailerSignature = trailer.remove(TRAILER_SIGNATURE);
        if (trailerSignature != null || !trailer.isEmpty()) {
            StringBuilder canonical = new StringBuilder();
            trailer.forEach((name, value) ->
                    canonical.append(name).append(':').append(value).append('\n'));
            signatures.verifyTrailer(canonical.toString(), Objects.requireNonNullElse(trailerSignature, ""));
        }
        return trailer;
    }

    private ByteString readData(ByteString piece) {
        if (chunkHash != null) {
            chunkHash.add(piece);
        }
        remainingBytes -= piece.size();
        if (remainingBytes == 0) {
            verifyChunk();
            place = Place.DATA_END;
        }
        return piece;
    }

    private void readText(char next) {
        mayEnd = false;
        if (line.length() == MAX_LINE_BYTES || (place == Place.TRAILER && ++trailerBytes > MAX_TRAILER_BYTES)) {
            throw malformed("a line or the trailer is too long");
        }
        if (next != '\n') {
            line.append(next);
            return;
        }
        String text = line.toString();
        line.setLength(0);
        if (place == Place.SIZE) {
            readSize(text);
        } else if (place == Place.TRAILER) {
            readTrailer(text.strip());
        } else if (text.equals("\r")) {
            place = Place.SIZE;
        } else {
            throw malformed("a chunk does not have the size that it declares");
        }
    }

    private void readSize(String text) {
        Matcher size = SIZE.matcher(text);
        if (!size.matches()) {
            throw malformed("a chunk does not start with its size");
        }
        remainingBytes = Long.parseLong(size.group(1), 16);
        signature = Objects.requireNonNullElse(size.group(2), "");
        place = remainingBytes == 0 ? Place.TRAILER : Place.DATA;
        if (remainingBytes == 0) {
            verifyChunk();
        }
    }

    /** An empty line need not be the last: minio-go puts one before the trailer's signature. */
    private void readTrailer(String text) {
        mayEnd = text.isEmpty();
        if (mayEnd) {
            return;
        }
        int colon = text.indexOf(':');
        if (colon < 1) {
            throw malformed("a line after the last chunk is not a header");
        }
        String name = text.substring(0, colon).toLowerCase(Locale.ROOT);
        if (trailer.put(name, text.substring(colon + 1).strip()) != null) {
            throw malformed("the trailer has a header twice");
        }
    }

    private void verifyChunk() {
        if (chunkHash != null) {
            signatures.verifyChunk(chunkHash.finish(), signature);
        }
    }

    private static HttpException malformed(String reason) {
        return new HttpException(ErrorCode.INVALID_REQUEST, "the aws-chunked body is malformed: " + reason);
    }
}
