package farthing.http.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * What a route answers with. Its other headers are on the {@link Exchange}.
 *
 * @param length the body's, or for a HEAD request what the body's would be
 * @param stream if there is one, it is sent in place of the body, and its failure cuts the connection
 */
public record Response(
        int status,
        @Nullable String contentType,
        ByteString body,
        long length,
        @Nullable Source<ByteString, ?> stream) {
    public static final long UNKNOWN_LENGTH = -1;

    public static Response empty(int status) {
        return new Response(status, null, ByteString.emptyByteString(), 0, null);
    }

    public static Response streamed(int status, String contentType, Source<ByteString, ?> stream, long length) {
        return new Response(status, contentType, ByteString.emptyByteString(), length, stream);
    }

    public static Response text(int status, String contentType, String text) {
        ByteString body = ByteString.fromArrayUnsafe(text.getBytes(UTF_8));
        return new Response(status, contentType, body, body.size(), null);
    }
}
