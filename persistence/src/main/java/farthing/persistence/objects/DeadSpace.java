package farthing.persistence.objects;

import farthing.persistence.objects.Database.Column;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.replica.Change;
import farthing.protocols.upload.Segment;
import farthing.protocols.view.StoreId;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;

/**
 * Knows where deleted data still takes up room, and compacts it away. Left to itself, RocksDB would do so only once
 * further writes had pushed the deletions down.
 */
final class DeadSpace {
    private static final long MIN_PAUSE_NANOS = Duration.ofSeconds(10).toNanos();

    /** Chunks are rewritten once one part in so many may be dead, which bounds the work for each byte freed. */
    private static final int DEAD_CHUNKS_ONE_IN = 4;

    private static final Key INTERNAL = new Key(Bytes.wrap(new byte[] {(byte) Key.BOOKKEEPING}));

    private final Set<StoreId> dropped = ConcurrentHashMap.newKeySet();
    private final Set<StoreId> thinned = ConcurrentHashMap.newKeySet();
    private final Map<StoreId, Long> deletedChunks = new ConcurrentHashMap<>();
    private volatile boolean hasNewDeletedChunks;
    private volatile long reclaimedAt = System.nanoTime();

    void load(Set<StoreId> stores, Set<StoreId> droppedStores, Map<StoreId, Long> chunkCounts) {
        thinned.addAll(stores);
        dropped.addAll(droppedStores);
        deletedChunks.putAll(chunkCounts);
        hasNewDeletedChunks = !chunkCounts.isEmpty();
    }

    /** Adds to the change's batch what must be remembered over a restart. */
    void count(Database rocks, WriteBatch batch, Change change) throws RocksDBException {
        if (change instanceof Change.DeletePayload delete
                && delete.key().isInternal()
                && !delete.key().isBookkeeping()) {
            long count = deletedChunks.merge(delete.store(), 1L, Long::sum);
            batch.put(
                    rocks.handle(Column.META),
                    ObjectKeys.meta(ObjectKeys.DELETED_CHUNKS, delete.store()),
                    ObjectFormats.encodeNumber(count));
            hasNewDeletedChunks = true;
        } else if (change instanceof Change.DropStore drop) {
            deletedChunks.remove(drop.store());
            batch.delete(rocks.handle(Column.META), ObjectKeys.meta(ObjectKeys.DELETED_CHUNKS, drop.store()));
            batch.put(rocks.handle(Column.META), ObjectKeys.meta(ObjectKeys.DROPPED, drop.store()), new byte[0]);
        }
    }

    void written(Change change) {
        if (change instanceof Change.DropStore drop) {
            thinned.remove(drop.store());
            dropped.add(drop.store());
        } else if (change instanceof Change.DeletePayload delete) {
            thinned.add(delete.store());
        }
    }

    boolean isWorthALook(boolean shortOfRoom) {
        return !dropped.isEmpty() || (hasPaused() && (hasNewDeletedChunks || (shortOfRoom && !thinned.isEmpty())));
    }

    void reclaim(Database rocks, boolean shortOfRoom) throws RocksDBException {
        Set<StoreId> whole = new TreeSet<>(dropped);
        if (shortOfRoom && hasPaused()) {
            whole.addAll(thinned);
        }
        reclaimedAt = System.nanoTime();
        hasNewDeletedChunks = false;
        Map<StoreId, Long> chunky = new TreeMap<>(deletedChunks);
        chunky.entrySet()
                .removeIf(store -> !whole.contains(store.getKey())
                        && store.getValue() * Segment.CHUNK_BYTES * DEAD_CHUNKS_ONE_IN
                                < rocks.payloadBytes(
                                        ObjectKeys.record(store.getKey(), INTERNAL), ObjectKeys.end(store.getKey())));
        if (whole.isEmpty() && chunky.isEmpty()) {
            return;
        }
        rocks.flush();
        for (StoreId store : whole) {
            boolean wasDropped = dropped.contains(store);
            thinned.remove(store);
            rocks.compact(ObjectKeys.start(store), ObjectKeys.end(store));
            if (wasDropped) {
                rocks.delete(Column.META, ObjectKeys.meta(ObjectKeys.DROPPED, store));
                dropped.remove(store);
            }
        }
        for (Map.Entry<StoreId, Long> counted : chunky.entrySet()) {
            StoreId store = counted.getKey();
            if (!whole.contains(store)) {
                rocks.compact(ObjectKeys.record(store, INTERNAL), ObjectKeys.end(store));
            }
            // Chunks that were deleted meanwhile still count.
            if (deletedChunks.computeIfPresent(
                            store, (same, count) -> count > counted.getValue() ? count - counted.getValue() : null)
                    == null) {
                rocks.delete(Column.META, ObjectKeys.meta(ObjectKeys.DELETED_CHUNKS, store));
            }
        }
    }

    private boolean hasPaused() {
        return System.nanoTime() - reclaimedAt >= MIN_PAUSE_NANOS;
    }
}
