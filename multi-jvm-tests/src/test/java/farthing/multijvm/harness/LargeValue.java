package farthing.multijvm.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Random bytes that begin with their own seed and size, so that a reader can tell a whole value from a torn one. */
public record LargeValue(long seed, long size) {
    private static final int HEADER_BYTES = 2 * Long.BYTES;
    private static final int BLOCK_BYTES = 1 << 16;

    /** Reads a stream to its end, calling back after each block, and fails unless it holds exactly one value. */
    public static LargeValue read(InputStream in, Runnable afterEachBlock) throws IOException {
        byte[] block = new byte[BLOCK_BYTES];
        int length = in.readNBytes(block, 0, BLOCK_BYTES);
        ByteBuffer header = ByteBuffer.wrap(block);
        LargeValue value = new LargeValue(header.getLong(), header.getLong());
        assertThat(value.size).as("the size in the first bytes").isBetween((long) HEADER_BYTES, 1L << 40);
        InputStream expected = value.open();
        byte[] wanted = new byte[BLOCK_BYTES];
        for (long position = 0; position < value.size || length > 0; position += BLOCK_BYTES) {
            int wantedLength = expected.readNBytes(wanted, 0, BLOCK_BYTES);
            if (!Arrays.equals(block, 0, length, wanted, 0, wantedLength)) {
                throw new AssertionError(value + " is torn in the block at " + position);
            }
            afterEachBlock.run();
            length = in.readNBytes(block, 0, BLOCK_BYTES);
        }
        return value;
    }

    public byte[] bytes() {
        try {
            return open().readAllBytes();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public InputStream open() {
        return new InputStream() {
            private final SplittableRandom random = new SplittableRandom(seed);
            private final ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES).limit(0);
            private long produced;

            @Override
            public int read() {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }

            @Override
            public int read(byte[] into, int offset, int length) {
                if (!block.hasRemaining() && produced < size) {
                    refill();
                }
                int count = Math.min(length, block.remaining());
                block.get(into, offset, count);
                return count == 0 && length > 0 ? -1 : count;
            }

            private void refill() {
                block.clear();
                if (produced == 0) {
                    block.putLong(seed).putLong(size);
                }
                while (block.hasRemaining()) {
                    block.putLong(random.nextLong());
                }
                block.rewind().limit((int) Math.min(BLOCK_BYTES, size - produced));
                produced += block.limit();
            }
        };
    }
}
