package farthing.protocols.data;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link RecordWriter} built, once its checksum and version have been checked. */
public final class RecordReader {
    private final ByteBuffer buffer;

    /**
     * Opens a record.
     *
     * @param what names the record in errors
     * @throws StorageException if the record is damaged, or newer than {@code newestVersion}
     */
    public RecordReader(byte[] record, int newestVersion, String what) {
        int length = record.length - Integer.BYTES;
        CRC32C crc = new CRC32C();
        crc.update(record, 0, Math.max(length, 0));
        if (length < 1 || ByteBuffer.wrap(record).getInt(length) != (int) crc.getValue()) {
            throw StorageException.corrupt("a stored " + what + " fails its checksum");
        }
        buffer = ByteBuffer.wrap(record, 0, length);
        long version = number();
        if (version > newestVersion) {
            throw StorageException.failed("a stored " + what + " has format " + version
                    + ", but this release reads only up to " + newestVersion + "; run a newer Farthing");
        }
    }

    public long number() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = buffer.get();
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }

    public int integer() {
        return Math.toIntExact(number());
    }

    public long fixed64() {
        return buffer.getLong();
    }

    public int fixed32() {
        return buffer.getInt();
    }

    public double decimal() {
        return Double.longBitsToDouble(fixed64());
    }

    public boolean flag() {
        return number() != 0;
    }

    public Bytes bytes() {
        byte[] bytes = new byte[integer()];
        buffer.get(bytes);
        return Bytes.wrap(bytes);
    }

    public String text() {
        return bytes().asUtf8();
    }

    public <T> @Nullable T optional(Function<RecordReader, T> format) {
        return flag() ? format.apply(this) : null;
    }

    public <T> List<T> list(Function<RecordReader, T> format) {
        List<T> values = new ArrayList<>();
        for (int left = integer(); left > 0; left--) {
            values.add(format.apply(this));
        }
        return List.copyOf(values);
    }

    public <K, V> Map<K, V> map(Function<RecordReader, K> keyFormat, Function<RecordReader, V> valueFormat) {
        Map<K, V> entries = new LinkedHashMap<>();
        for (int left = integer(); left > 0; left--) {
            entries.put(keyFormat.apply(this), valueFormat.apply(this));
        }
        return entries;
    }
}
