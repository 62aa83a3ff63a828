package farthing.http.body;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.pekko.util.ByteString;

/** One digest of bytes that come in pieces. */
final class Hasher {
    private final Consumer<ByteBuffer> input;
    private final Supplier<byte[]> result;

    Hasher(Consumer<ByteBuffer> input, Supplier<byte[]> result) {
        this.input = input;
        this.result = result;
    }

    /** Takes the JDK's name of a digest. Such a hasher starts afresh when it has finished. */
    static Hasher named(String algorithm) {
        try {
            MessageDigest digest = MessageDigest.getInstance(algorithm);
            return new Hasher(digest::update, digest::digest);
        } catch (NoSuchAlgorithmException missing) {
            throw new IllegalStateException(missing);
        }
    }

    void add(ByteString piece) {
        piece.getByteBuffers().forEach(input);
    }

    void add(byte[] bytes) {
        input.accept(ByteBuffer.wrap(bytes));
    }

    byte[] finish() {
        return result.get();
    }
}
