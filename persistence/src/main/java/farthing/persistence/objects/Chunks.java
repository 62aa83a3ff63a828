package farthing.persistence.objects;

import farthing.persistence.objects.Database.Column;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.register.Tag;
import farthing.protocols.upload.Segment;
import farthing.protocols.view.StoreId;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;

/**
 * Keeps chunks' payloads in a column of their own, under rising numbers, and only those numbers under their keys. The
 * column's tables then never overlap, so RocksDB moves them down its levels without rewriting them.
 */
final class Chunks {
    /** Deletions are counted for each run of this many numbers, which is about one table. */
    private static final int EXTENT_CHUNKS = 128;

    /** An extent is rewritten once one part in so many may be dead, which bounds the work for each byte freed. */
    private static final int DEAD_ONE_IN = 4;

    private static final int DELETES_PER_BATCH = 4_096;
    private static final Key FIRST_KEY = new Key(Bytes.wrap(new byte[] {(byte) (Key.BOOKKEEPING + 1)}));

    private final Map<Long, Long> deletedByExtent = new ConcurrentHashMap<>();
    private long nextNumber;
    private volatile boolean hasNewDeletions;

    static boolean holds(Key key) {
        return key.compareTo(FIRST_KEY) >= 0;
    }

    /** Where a store's numbers begin, after its other payloads. */
    static byte[] start(StoreId store) {
        return ObjectKeys.record(store, FIRST_KEY);
    }

    /** The stored form of any payload, or null if it is missing. */
    static byte @Nullable [] read(Database rocks, StoreId store, Key key, Tag tag) throws RocksDBException {
        byte[] stored = rocks.get(Column.PAYLOADS, ObjectKeys.payload(store, key, tag));
        return stored == null || !holds(key) ? stored : rocks.get(Column.CHUNKS, stored);
    }

    void load(Database rocks, Map<Long, Long> deletions) throws RocksDBException {
        byte[] stored = rocks.get(Column.META, new byte[] {ObjectKeys.NEXT_CHUNK});
        nextNumber = stored == null ? 0 : ObjectFormats.decodeNumber(stored);
        deletedByExtent.clear();
        deletedByExtent.putAll(deletions);
        hasNewDeletions = !deletions.isEmpty();
    }

    void put(Database rocks, WriteBatch batch, byte[] payloadKey, byte[] payload) throws RocksDBException {
        delete(rocks, batch, payloadKey);
        byte[] number = ObjectKeys.number(nextNumber++);
        batch.put(
                rocks.handle(Column.META), new byte[] {ObjectKeys.NEXT_CHUNK}, ObjectFormats.encodeNumber(nextNumber));
        batch.put(rocks.handle(Column.PAYLOADS), payloadKey, number);
        batch.put(rocks.handle(Column.CHUNKS), number, payload);
    }

    void delete(Database rocks, WriteBatch batch, byte[] payloadKey) throws RocksDBException {
        byte[] number = rocks.get(Column.PAYLOADS, payloadKey);
        if (number != null) {
            delete(rocks, batch, payloadKey, number);
        }
    }

    /** Deletes the chunks of a store that has been dropped. It may run beside other writes. */
    void deleteAll(Database rocks, StoreId store) throws RocksDBException {
        try (WriteBatch batch = new WriteBatch()) {
            rocks.visit(Column.PAYLOADS, start(store), ObjectKeys.end(store), false, (payloadKey, number) -> {
                delete(rocks, batch, payloadKey, number);
                if (batch.count() >= DELETES_PER_BATCH) {
                    rocks.write(batch);
                    batch.clear();
                }
                return true;
            });
            rocks.write(batch);
        }
    }

    boolean hasNewDeletions() {
        return hasNewDeletions;
    }

    /** Compacts the extents with many deletions or, if room is short, with any. */
    void reclaim(Database rocks, boolean shortOfRoom) throws RocksDBException {
        hasNewDeletions = false;
        NavigableMap<Long, Long> due = new TreeMap<>(deletedByExtent);
        due.entrySet()
                .removeIf(extent -> !shortOfRoom
                        && extent.getValue() * Segment.CHUNK_BYTES * DEAD_ONE_IN
                                < rocks.bytesIn(Column.CHUNKS, startOf(extent.getKey()), startOf(extent.getKey() + 1)));
        if (!due.isEmpty()) {
            rocks.flush();
        }
        for (Map.Entry<Long, Long> counted : due.entrySet()) {
            long extent = counted.getKey();
            rocks.compact(Column.CHUNKS, startOf(extent), ObjectKeys.number((extent + 1) * EXTENT_CHUNKS - 1));
            // Chunks that were deleted meanwhile still count.
            if (deletedByExtent.computeIfPresent(
                            extent, (same, count) -> count > counted.getValue() ? count - counted.getValue() : null)
                    == null) {
                rocks.delete(Column.META, ObjectKeys.deletedChunks(extent));
            }
        }
    }

    private void delete(Database rocks, WriteBatch batch, byte[] payloadKey, byte[] number) throws RocksDBException {
        long extent = ByteBuffer.wrap(number).getLong() / EXTENT_CHUNKS;
        long count = deletedByExtent.merge(extent, 1L, Long::sum);
        batch.put(rocks.handle(Column.META), ObjectKeys.deletedChunks(extent), ObjectFormats.encodeNumber(count));
        batch.delete(rocks.handle(Column.PAYLOADS), payloadKey);
        batch.delete(rocks.handle(Column.CHUNKS), number);
        hasNewDeletions = true;
    }

    private static byte[] startOf(long extent) {
        return ObjectKeys.number(extent * EXTENT_CHUNKS);
    }

    /** Whether a key of the payloads' column holds only a chunk's number. */
    static boolean isNumberAt(Bytes payloadKey) {
        return holds(ObjectKeys.keyOfRecord(payloadKey.array()));
    }
}
