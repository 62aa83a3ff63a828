package farthing.persistence.objects;

import farthing.persistence.objects.Database.Column;
import farthing.protocols.replica.Change;
import farthing.protocols.view.StoreId;
import java.time.Duration;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.rocksdb.RocksDBException;

/**
 * Knows where deleted data still takes up room, and compacts it away. Left to itself, RocksDB would do so only once
 * further writes had pushed the deletions down.
 */
final class DeadSpace {
    private static final long MIN_PAUSE_NANOS = Duration.ofSeconds(10).toNanos();

    private final Chunks chunks;
    private final Set<StoreId> dropped = ConcurrentHashMap.newKeySet();
    private final Set<StoreId> thinned = ConcurrentHashMap.newKeySet();
    private volatile long reclaimedAt = System.nanoTime();

    DeadSpace(Chunks chunks) {
        this.chunks = chunks;
    }

    void load(Set<StoreId> stores, Set<StoreId> droppedStores) {
        thinned.addAll(stores);
        dropped.addAll(droppedStores);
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
        return !dropped.isEmpty() || (hasPaused() && (chunks.hasNewDeletions() || (shortOfRoom && !thinned.isEmpty())));
    }

    void reclaim(Database rocks, boolean shortOfRoom) throws RocksDBException {
        Set<StoreId> gone = new TreeSet<>(dropped);
        Set<StoreId> stores = new TreeSet<>(gone);
        if (shortOfRoom && hasPaused()) {
            stores.addAll(thinned);
        }
        reclaimedAt = System.nanoTime();
        for (StoreId store : gone) {
            chunks.deleteAll(rocks, store);
        }
        if (!stores.isEmpty()) {
            rocks.flush();
        }
        for (StoreId store : stores) {
            thinned.remove(store);
            rocks.compact(Column.PAYLOADS, ObjectKeys.start(store), ObjectKeys.end(store));
            rocks.compact(Column.RECORDS, ObjectKeys.start(store), ObjectKeys.end(store));
            if (gone.contains(store)) {
                rocks.delete(Column.META, ObjectKeys.meta(ObjectKeys.DROPPED, store));
                dropped.remove(store);
            }
        }
        chunks.reclaim(rocks, shortOfRoom);
    }

    private boolean hasPaused() {
        return System.nanoTime() - reclaimedAt >= MIN_PAUSE_NANOS;
    }
}
