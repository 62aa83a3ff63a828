package farthing.protocols.data;

import java.util.Arrays;

/** An object's name, or a position between names in a listing. Ordered by its UTF-8 bytes. */
public record Key(Bytes bytes) implements Comparable<Key> {
    public static final int MAX_BYTES = 1024;

    /** Sorts before every object's key, and is a prefix of each. */
    public static final Key EMPTY = new Key(Bytes.EMPTY);

    /** UTF-8 holds no byte from this one up, so keys that begin with one are the store's own. */
    public static final int BOOKKEEPING = 0xF8;

    /** The first byte of the keys of large objects' chunks. */
    public static final int CHUNK = 0xFB;

    public static Key of(String text) {
        return new Key(Bytes.utf8(text));
    }

    /** Whether it belongs to the records and chunks of large objects, which users never see. */
    public boolean isInternal() {
        return firstByte() >= BOOKKEEPING;
    }

    /** Whether it is one of the small records that freeing space depends on, which a full disk still takes. */
    public boolean isBookkeeping() {
        return firstByte() == BOOKKEEPING;
    }

    /** Whether its value is users' data: an object or a chunk of one. */
    public boolean isContent() {
        return !isInternal() || firstByte() == CHUNK;
    }

    public boolean startsWith(Key prefix) {
        return bytes.startsWith(prefix.bytes);
    }

    /** A position after every key that starts with this one, since UTF-8 never holds the byte 0xFF. */
    public Key pastPrefix() {
        byte[] position = Arrays.copyOf(bytes.array(), bytes.size() + 1);
        position[bytes.size()] = (byte) 0xFF;
        return new Key(Bytes.wrap(position));
    }

    @Override
    public int compareTo(Key other) {
        return bytes.compareTo(other.bytes);
    }

    @Override
    public String toString() {
        return bytes.asUtf8();
    }

    private int firstByte() {
        return bytes.size() == 0 ? 0 : Byte.toUnsignedInt(bytes.array()[0]);
    }
}
