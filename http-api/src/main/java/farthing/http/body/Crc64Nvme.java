package farthing.http.body;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** CRC-64/NVME, which the JDK lacks. It takes eight bytes a step, with a table for each. */
final class Crc64Nvme {
    static final long POLYNOMIAL = 0x9A6C9329AC4BC9B5L;

    private static final long[] TABLES = tables();

    private long register = -1;

    void update(ByteBuffer bytes) {
        bytes.order(ByteOrder.LITTLE_ENDIAN);
        long crc = register;
        while (bytes.remaining() >= Long.BYTES) {
            long word = crc ^ bytes.getLong();
            crc = 0;
            for (int place = 0; place < Long.BYTES; place++) {
                crc ^= TABLES[(7 - place) * 256 + ((int) (word >>> (place * Byte.SIZE)) & 0xFF)];
            }
        }
        while (bytes.hasRemaining()) {
            crc = TABLES[(int) (crc ^ bytes.get()) & 0xFF] ^ (crc >>> Byte.SIZE);
        }
        register = crc;
    }

    long value() {
        return ~register;
    }

    /** Table n holds the effect of a byte that n more follow. */
    private static long[] tables() {
        long[] tables = new long[Long.BYTES * 256];
        for (int index = 0; index < tables.length; index++) {
            long crc = index < 256 ? index : tables[index - 256];
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                crc = (crc >>> 1) ^ ((crc & 1) == 0 ? 0 : POLYNOMIAL);
            }
            tables[index] = crc;
        }
        return tables;
    }
}
