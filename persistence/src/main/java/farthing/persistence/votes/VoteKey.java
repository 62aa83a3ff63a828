package farthing.persistence.votes;

import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.protocols.data.StorageException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** A key in LevelDB: one byte for the kind, the stream in UTF-8, and the sequence number in eight bytes. */
record VoteKey(byte kind, String stream, long sequence) {
    static final byte SLOT = 'v';
    static final byte SNAPSHOT = 's';
    static final VoteKey STANDING = new VoteKey((byte) 'g', "", 0);
    static final VoteKey LEDGER = new VoteKey((byte) 'l', "", 0);

    private static final int FIXED_BYTES = 1 + Long.BYTES;

    static VoteKey slot(String stream, long sequence) {
        return new VoteKey(SLOT, stream, sequence);
    }

    static VoteKey snapshot(String stream, long sequence) {
        return new VoteKey(SNAPSHOT, stream, sequence);
    }

    static VoteKey decode(byte[] key) {
        if (key.length < FIXED_BYTES) {
            throw StorageException.corrupt("a stored journal key is cut short");
        }
        return new VoteKey(
                key[0],
                new String(key, 1, key.length - FIXED_BYTES, UTF_8),
                ByteBuffer.wrap(key).getLong(key.length - Long.BYTES));
    }

    byte[] encode() {
        byte[] name = stream.getBytes(UTF_8);
        return ByteBuffer.allocate(FIXED_BYTES + name.length)
                .put(kind)
                .put(name)
                .putLong(sequence)
                .array();
    }

    /** Ties a record to this key. The record's last four bytes are its own checksum. */
    int fingerprint(byte[] record) {
        CRC32C crc = new CRC32C();
        crc.update(encode());
        crc.update(record, record.length - Integer.BYTES, Integer.BYTES);
        return (int) crc.getValue();
    }
}
