package farthing.bench;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.SplittableRandom;

/**
 * Makes and checks values of one size without holding any. A value is its number, then stretches of random bytes that
 * the number picks, so a mixture of two values does not pass for either.
 */
final class Values {
    static final int BLOCK_BYTES = 16 << 10;

    private static final int OFFSETS = 65_521;

    private final long size;
    private final byte[] noise = new byte[OFFSETS + BLOCK_BYTES];

    Values(long size, long seed) {
        this.size = size;
        new SplittableRandom(seed).nextBytes(noise);
    }

    long size() {
        return size;
    }

    void write(long number, OutputStream out) throws IOException {
        out.write(ByteBuffer.allocate(Long.BYTES).putLong(number).array());
        for (long done = Long.BYTES; done < size; done += BLOCK_BYTES) {
            out.write(noise, offset(number, done), blockAt(done));
        }
    }

    /** The value's number, or empty if these bytes are no value of this run's. The scratch space takes one block. */
    OptionalLong read(InputStream in, byte[] scratch) throws IOException {
        if (in.readNBytes(scratch, 0, Long.BYTES) < Long.BYTES) {
            return OptionalLong.empty();
        }
        long number = ByteBuffer.wrap(scratch).getLong();
        for (long done = Long.BYTES; done < size; done += BLOCK_BYTES) {
            int offset = offset(number, done);
            int length = in.readNBytes(scratch, 0, blockAt(done));
            if (!Arrays.equals(scratch, 0, length, noise, offset, offset + blockAt(done))) {
                return OptionalLong.empty();
            }
        }
        return in.read() < 0 ? OptionalLong.of(number) : OptionalLong.empty();
    }

    private int blockAt(long done) {
        return (int) Math.min(BLOCK_BYTES, size - done);
    }

    private static int offset(long number, long done) {
        return Math.floorMod(number + done, OFFSETS);
    }
}
