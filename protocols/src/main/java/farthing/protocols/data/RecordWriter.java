package farthing.protocols.data;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Builds one stored record: a format version, the fields in order, and a CRC-32C of both. */
public final class RecordWriter {
    private byte[] buffer = new byte[128];
    private int size;

    public RecordWriter(int formatVersion) {
        number(formatVersion);
    }

    /** Seven bits a byte, lowest first, so that small numbers stay small. */
    public RecordWriter number(long value) {
        reserve(10);
        long rest = value;
        while ((rest & ~0x7FL) != 0) {
            buffer[size++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        buffer[size++] = (byte) rest;
        return this;
    }

    public RecordWriter fixed64(long value) {
        reserve(Long.BYTES);
        ByteBuffer.wrap(buffer).putLong(size, value);
        size += Long.BYTES;
        return this;
    }

    public RecordWriter fixed32(int value) {
        reserve(Integer.BYTES);
        ByteBuffer.wrap(buffer).putInt(size, value);
        size += Integer.BYTES;
        return this;
    }

    public RecordWriter decimal(double value) {
        return fixed64(Double.doubleToLongBits(value));
    }

    public RecordWriter flag(boolean value) {
        return number(value ? 1 : 0);
    }

    public RecordWriter bytes(Bytes value) {
        number(value.size());
        reserve(value.size() + Integer.BYTES);
        System.arraycopy(value.array(), 0, buffer, size, value.size());
        size += value.size();
        return this;
    }

    public RecordWriter text(String value) {
        return bytes(Bytes.utf8(value));
    }

    public <T> RecordWriter optional(@Nullable T value, BiConsumer<RecordWriter, T> format) {
        flag(value != null);
        if (value != null) {
            format.accept(this, value);
        }
        return this;
    }

    public <T> RecordWriter list(Collection<T> values, BiConsumer<RecordWriter, T> format) {
        number(values.size());
        values.forEach(value -> format.accept(this, value));
        return this;
    }

    /** Entries go in key order, so that equal maps give equal bytes. */
    public <K extends Comparable<K>, V> RecordWriter map(
            Map<K, V> entries, BiConsumer<RecordWriter, K> keyFormat, BiConsumer<RecordWriter, V> valueFormat) {
        number(entries.size());
        new TreeMap<>(entries).forEach((key, value) -> {
            keyFormat.accept(this, key);
            valueFormat.accept(this, value);
        });
        return this;
    }

    public <T> RecordWriter with(T value, BiConsumer<RecordWriter, T> format) {
        format.accept(this, value);
        return this;
    }

    public byte[] finish() {
        CRC32C crc = new CRC32C();
        crc.update(buffer, 0, size);
        fixed32((int) crc.getValue());
        return size == buffer.length ? buffer : Arrays.copyOf(buffer, size);
    }

    private void reserve(int bytes) {
        if (buffer.length - size < bytes) {
            buffer = Arrays.copyOf(buffer, Math.max(size + bytes, buffer.length * 2));
        }
    }
}
