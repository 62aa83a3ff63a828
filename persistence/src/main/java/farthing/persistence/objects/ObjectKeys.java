package farthing.persistence.objects;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.register.Tag;
import farthing.protocols.replica.Chore;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** RocksDB keys. Numbers are big-endian, so that a store's keys lie together and chores lie in time order. */
final class ObjectKeys {
    /** First bytes of the keys in the meta column. */
    static final byte FENCE = 'F';

    static final byte TOTALS = 'T';
    static final byte GAP = 'G';
    static final byte CLOCK = 'C';

    /** A dropped store whose space has not been reclaimed yet. */
    static final byte DROPPED = 'D';

    /** How many chunks of an extent have been deleted since their space was last reclaimed. */
    static final byte DELETED_CHUNKS = 'R';

    static final byte NEXT_CHUNK = 'N';

    private static final int GROUP_BYTES = Long.BYTES + Integer.BYTES;
    private static final int STORE_BYTES = GROUP_BYTES + Long.BYTES;

    private ObjectKeys() {}

    static byte[] fence(GroupId group) {
        return put(ByteBuffer.allocate(1 + GROUP_BYTES).put(FENCE), group).array();
    }

    static byte[] meta(byte kind, StoreId store) {
        return put(ByteBuffer.allocate(1 + STORE_BYTES).put(kind), store).array();
    }

    static GroupId groupOfMeta(byte[] key) {
        return readGroup(ByteBuffer.wrap(key, 1, GROUP_BYTES));
    }

    static StoreId storeOfMeta(byte[] key) {
        return readStore(ByteBuffer.wrap(key, 1, STORE_BYTES));
    }

    /** Sorts before all of a store's records and payloads. */
    static byte[] start(StoreId store) {
        return record(store, Key.EMPTY);
    }

    /** Sorts after them. */
    static byte[] end(StoreId store) {
        return start(new StoreId(store.group(), store.store() + 1));
    }

    static byte[] record(StoreId store, Key key) {
        return put(ByteBuffer.allocate(STORE_BYTES + key.bytes().size()), store)
                .put(key.bytes().array())
                .array();
    }

    static Key keyOfRecord(byte[] key) {
        return new Key(Bytes.wrap(Arrays.copyOfRange(key, STORE_BYTES, key.length)));
    }

    static byte[] payload(StoreId store, Key key, Tag tag) {
        return put(ByteBuffer.allocate(STORE_BYTES + key.bytes().size() + 4 * Long.BYTES), store)
                .put(key.bytes().array())
                .putLong(tag.counter())
                .putLong(tag.node().value())
                .putLong(tag.boot())
                .putLong(tag.sequence())
                .array();
    }

    /** A chunk's number, or the start of the chores at a time. */
    static byte[] number(long number) {
        return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
    }

    static byte[] deletedChunks(long extent) {
        return ByteBuffer.allocate(1 + Long.BYTES)
                .put(DELETED_CHUNKS)
                .putLong(extent)
                .array();
    }

    static long extentOfMeta(byte[] key) {
        return ByteBuffer.wrap(key).getLong(1);
    }

    static byte[] chore(Chore chore) {
        byte[] record = record(chore.store(), chore.key());
        return ByteBuffer.allocate(Long.BYTES + record.length)
                .putLong(chore.at())
                .put(record)
                .array();
    }

    static Chore choreOf(byte[] key) {
        ByteBuffer buffer = ByteBuffer.wrap(key);
        long at = buffer.getLong();
        return new Chore(at, readStore(buffer), keyOfRecord(Arrays.copyOfRange(key, Long.BYTES, key.length)));
    }

    private static ByteBuffer put(ByteBuffer buffer, GroupId group) {
        return buffer.putLong(group.bucket()).putInt(group.index());
    }

    private static ByteBuffer put(ByteBuffer buffer, StoreId store) {
        return put(buffer, store.group()).putLong(store.store());
    }

    private static GroupId readGroup(ByteBuffer buffer) {
        return new GroupId(buffer.getLong(), buffer.getInt());
    }

    private static StoreId readStore(ByteBuffer buffer) {
        return new StoreId(readGroup(buffer), buffer.getLong());
    }
}
