package farthing.persistence.objects;

import farthing.persistence.objects.Database.Column;
import farthing.protocols.replica.Change;
import farthing.protocols.view.StoreId;
import java.util.List;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;

/** Turns a replica's changes into one atomic write. */
final class Batches {
    private static final byte[] NOTHING = {};
    private static final int SMALL_CHANGES_BYTES = 2_048;

    private final Chunks chunks;

    Batches(Chunks chunks) {
        this.chunks = chunks;
    }

    /** Returns the bytes written. */
    long write(Database rocks, List<Change> changes) throws RocksDBException {
        try (WriteBatch batch = new WriteBatch(bytesToReserve(changes))) {
            for (Change change : changes) {
                add(rocks, batch, change);
            }
            rocks.write(batch);
            return batch.getDataSize();
        }
    }

    /** A batch that has to grow copies its payload again. */
    private static int bytesToReserve(List<Change> changes) {
        int bytes = SMALL_CHANGES_BYTES;
        for (Change change : changes) {
            bytes += change instanceof Change.PutPayload put
                    ? put.payload().bytes().size()
                    : 0;
        }
        return bytes;
    }

    private void add(Database rocks, WriteBatch batch, Change change) throws RocksDBException {
        ColumnFamilyHandle meta = rocks.handle(Column.META);
        ColumnFamilyHandle records = rocks.handle(Column.RECORDS);
        ColumnFamilyHandle payloads = rocks.handle(Column.PAYLOADS);
        if (change instanceof Change.PutRecord put) {
            batch.put(records, ObjectKeys.record(put.store(), put.key()), ObjectFormats.encodeRecord(put.record()));
        } else if (change instanceof Change.DeleteRecord delete) {
            batch.delete(records, ObjectKeys.record(delete.store(), delete.key()));
        } else if (change instanceof Change.PutPayload put && Chunks.holds(put.key())) {
            chunks.put(
                    rocks,
                    batch,
                    ObjectKeys.payload(put.store(), put.key(), put.tag()),
                    ObjectFormats.encodePayload(put.payload()));
        } else if (change instanceof Change.DeletePayload delete && Chunks.holds(delete.key())) {
            chunks.delete(rocks, batch, ObjectKeys.payload(delete.store(), delete.key(), delete.tag()));
        } else if (change instanceof Change.PutPayload put) {
            batch.put(
                    payloads,
                    ObjectKeys.payload(put.store(), put.key(), put.tag()),
                    ObjectFormats.encodePayload(put.payload()));
        } else if (change instanceof Change.DeletePayload delete) {
            batch.delete(payloads, ObjectKeys.payload(delete.store(), delete.key(), delete.tag()));
        } else if (change instanceof Change.AddChore add) {
            batch.put(rocks.handle(Column.CHORES), ObjectKeys.chore(add.chore()), NOTHING);
        } else if (change instanceof Change.RemoveChore remove) {
            batch.delete(rocks.handle(Column.CHORES), ObjectKeys.chore(remove.chore()));
        } else if (change instanceof Change.SetTotals set) {
            batch.put(meta, ObjectKeys.meta(ObjectKeys.TOTALS, set.store()), ObjectFormats.encodeTotals(set.totals()));
        } else if (change instanceof Change.SetFence set) {
            batch.put(meta, ObjectKeys.fence(set.group()), ObjectFormats.encodeFence(set.view()));
        } else if (change instanceof Change.SetClock set) {
            batch.put(meta, new byte[] {ObjectKeys.CLOCK}, ObjectFormats.encodeNumber(set.millis()));
        } else {
            StoreId store = ((Change.DropStore) change).store();
            batch.delete(meta, ObjectKeys.meta(ObjectKeys.TOTALS, store));
            batch.delete(meta, ObjectKeys.meta(ObjectKeys.GAP, store));

            batch.deleteRange(records, ObjectKeys.start(store), ObjectKeys.end(store));
            // Its chunks are too many for one write, and go when its space is reclaimed.
            batch.deleteRange(payloads, ObjectKeys.start(store), Chunks.start(store));
            batch.put(meta, ObjectKeys.meta(ObjectKeys.DROPPED, store), NOTHING);
        }
    }
}
