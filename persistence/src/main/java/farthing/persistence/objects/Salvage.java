package farthing.persistence.objects;

import farthing.persistence.files.DurableFiles;
import farthing.persistence.objects.Database.Column;
import farthing.persistence.tiers.TierFolders;
import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.register.Tag;
import farthing.protocols.replica.Chore;
import farthing.protocols.replica.KeyRecord;
import farthing.protocols.view.StoreId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;

/**
 * Copies what can still be read of a database with a damaged table into a new one. RocksDB cannot compact such a table
 * away, and stops taking writes once it has tried. Nothing lost reads as absent afterwards: a record that lists a lost
 * payload still lists it, and lost records leave a {@link Gap}.
 */
final class Salvage {
    private static final byte[] FIRST = {};
    private static final byte[] LAST = {(byte) 0xFF};

    private final Database from;
    private final Database to;
    private final Map<StoreId, Gap> earlierGaps;

    private Salvage(Database from, Database to, Map<StoreId, Gap> earlierGaps) {
        this.from = from;
        this.to = to;
        this.earlierGaps = earlierGaps;
    }

    /** Leaves a whole copy beside the folder, for {@link #adoptCopy} to put in its place. */
    static void copy(Database damaged, Path folder, Set<StoreId> stores, Map<StoreId, Gap> gaps, long memoryBytes)
            throws RocksDBException, IOException {
        Path partial = partialCopy(folder);
        try {
            try (Database fresh = new Database(partial, null, true, memoryBytes)) {
                new Salvage(damaged, fresh, gaps).copyAll(stores);
                fresh.flush();
            }
            DurableFiles.rename(partial, wholeCopy(folder));
        } finally {
            DurableFiles.deleteTree(partial);
        }
    }

    /** Finishes or discards a salvage, whether or not a crash came in between. */
    static void adoptCopy(Path folder, @Nullable Path slow) throws IOException {
        DurableFiles.deleteTree(partialCopy(folder));
        if (Files.exists(wholeCopy(folder))) {
            DurableFiles.deleteTree(folder);
            if (slow != null) {
                DurableFiles.empty(slow);
            }
            DurableFiles.rename(wholeCopy(folder), folder);
        }
    }

    private static Path partialCopy(Path folder) {
        return folder.resolveSibling(folder.getFileName() + ".salvaging");
    }

    private static Path wholeCopy(Path folder) {
        return folder.resolveSibling(folder.getFileName() + TierFolders.SALVAGED);
    }

    private void copyAll(Set<StoreId> stores) throws RocksDBException {
        from.visit(Column.META, FIRST, LAST, false, (key, value) -> {
            to.put(Column.META, key, value);
            return true;
        });
        for (StoreId store : stores) {
            Key after = copyUntilDamage(store, false);
            Key before = after == null ? null : copyUntilDamage(store, true);
            if (after != null && before != null) {
                Gap earlier = earlierGaps.getOrDefault(store, new Gap(after, before));
                Gap gap = new Gap(
                        Collections.min(List.of(after, earlier.after())),
                        Collections.max(List.of(before, earlier.before())));
                to.put(Column.META, ObjectKeys.meta(ObjectKeys.GAP, store), ObjectFormats.encodeGap(gap));
            }
        }
    }

    /** Returns the last position reached before damage, or null if there was none. */
    private @Nullable Key copyUntilDamage(StoreId store, boolean backwards) throws RocksDBException {
        AtomicReference<Key> reached = new AtomicReference<>(backwards ? Key.EMPTY.pastPrefix() : Key.EMPTY);
        try {
            from.visit(Column.RECORDS, ObjectKeys.start(store), ObjectKeys.end(store), backwards, (key, value) -> {
                copyRecord(store, ObjectKeys.keyOfRecord(key), value);
                reached.set(ObjectKeys.keyOfRecord(key));
                return true;
            });
            return null;
        } catch (RocksDBException failure) {
            RocksFailures.rethrowUnlessCorruption(failure);
            return reached.get();
        } catch (StorageException unreadableRecord) {
            return reached.get();
        }
    }

    private void copyRecord(StoreId store, Key key, byte[] stored) throws RocksDBException {
        KeyRecord record = ObjectFormats.decodeRecord(stored);
        to.put(Column.RECORDS, ObjectKeys.record(store, key), stored);
        if (record.choreAt() != KeyRecord.NO_CHORE) {
            to.put(Column.CHORES, ObjectKeys.chore(new Chore(record.choreAt(), store, key)), FIRST);
        }
        for (Tag tag : record.payloadTags()) {
            try {
                copyPayload(key, ObjectKeys.payload(store, key, tag));
            } catch (RocksDBException failure) {
                RocksFailures.rethrowUnlessCorruption(failure);
            }
        }
    }

    private void copyPayload(Key key, byte[] payloadKey) throws RocksDBException {
        byte[] stored = from.get(Column.PAYLOADS, payloadKey);
        if (stored != null) {
            to.put(Column.PAYLOADS, payloadKey, stored);
            byte[] chunk = Chunks.holds(key) ? from.get(Column.CHUNKS, stored) : null;
            if (chunk != null) {
                to.put(Column.CHUNKS, stored, chunk);
            }
        }
    }
}
