package farthing.http.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * What a route answers with. Its other headers are on the {@link Exchange}.
 *
 * @param length the body's, or for a HEAD request what the body's would be
 */
public record Response(int status, @Nullable String contentType, ByteString body, long length) {
    public static Response empty(int status) {
        return new Response(status, null, ByteString.emptyByteString(), 0);
    }

    public static Response text(int status, String contentType, String text) {
        ByteString body = ByteString.fromArrayUnsafe(text.getBytes(UTF_8));
        return new Response(status, contentType, body, body.size());
    }
}
