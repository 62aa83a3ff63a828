package farthing.persistence.votes;

import farthing.persistence.files.DurableFiles;
import farthing.protocols.data.RecordReader;
import farthing.protocols.data.StorageException;
import farthing.protocols.journal.Slot;
import farthing.protocols.journal.Snapshot;
import farthing.protocols.journal.Standing;
import farthing.protocols.journal.VoteStore;
import farthing.protocols.journal.VoteStore.PutSlot;
import farthing.protocols.journal.VoteStore.PutSnapshot;
import farthing.protocols.journal.VoteStore.PutStanding;
import farthing.protocols.replica.Change;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.iq80.leveldb.DB;
import org.iq80.leveldb.DBIterator;
import org.iq80.leveldb.ReadOptions;
import org.iq80.leveldb.WriteBatch;
import org.iq80.leveldb.WriteOptions;
import org.jspecify.annotations.Nullable;

/**
 * A voter's disk on LevelDB. Opening reads every record and refuses a folder that has lost any, since a voter that
 * forgets a vote can let a slot be decided twice. Calls exclude each other, because LevelDB aborts the process if it
 * is used during or after a close.
 */
public final class LevelDbVoteStore implements VoteStore, AutoCloseable {
    /** LevelDB maps its files and dies on a full disk, so writes stop while there is room for a compaction. */
    static final long RESERVE_BYTES = 64L << 20;

    /** Opening turns the last log into a table. */
    private static final long OPENING_RESERVE_BYTES = 24L << 20;

    /** Says how many bytes the disk has left. */
    interface FreeSpace {
        long bytes() throws IOException;
    }

    private final Path folder;
    private final FreeSpace freeSpace;
    private final WriteWitness witness;
    private final DB database;
    private final VoteIndex index = new VoteIndex();
    private long writes;
    private boolean closed;
    private @Nullable Exception failedWrite;

    /**
     * Opens the store in a folder of its own, which is made if need be.
     *
     * @throws StorageException if the folder is damaged, in use, of a newer format, or on a full disk
     */
    public static LevelDbVoteStore open(Path folder) {
        return open(folder, LevelDbEngine.preferred(), () -> folder.toFile().getUsableSpace());
    }

    static LevelDbVoteStore open(Path folder, LevelDbEngine engine, FreeSpace freeSpace) {
        List<AutoCloseable> opened = new ArrayList<>();
        try {
            Files.createDirectories(folder);
            requireSpace(freeSpace, OPENING_RESERVE_BYTES);
            WriteWitness witness = WriteWitness.open(folder);
            opened.add(witness);
            // Without this file LevelDB would start afresh and delete the tables that it finds.
            if (witness.finishedWrites() > 0 && !Files.exists(folder.resolve("CURRENT"))) {
                throw StorageException.corrupt("its file CURRENT is missing");
            }
            DB database = engine.open(folder);
            opened.add(0, database);
            syncNames(folder);
            LevelDbVoteStore store = new LevelDbVoteStore(folder, freeSpace, witness, database);
            store.load();
            return store;
        } catch (IOException | RuntimeException failure) {
            for (AutoCloseable resource : opened) {
                try {
                    resource.close();
                } catch (Exception alsoFailed) {
                    failure.addSuppressed(alsoFailed);
                }
            }
            throw explain("open", folder, failure);
        }
    }

    private LevelDbVoteStore(Path folder, FreeSpace freeSpace, WriteWitness witness, DB database) {
        this.folder = folder;
        this.freeSpace = freeSpace;
        this.witness = witness;
        this.database = database;
    }

    @Override
    public synchronized @Nullable Standing standing() {
        return read(VoteKey.STANDING, VoteFormats::readStanding);
    }

    @Override
    public synchronized @Nullable Snapshot snapshot(String stream) {
        long sequence = trimmedUpTo(stream);
        return read(VoteKey.snapshot(stream, sequence), in -> VoteFormats.readSnapshot(in, sequence));
    }

    @Override
    public synchronized long trimmedUpTo(String stream) {
        requireUsable();
        return index.sequenceAfter(VoteKey.snapshot(stream, 0));
    }

    @Override
    public synchronized @Nullable Slot slot(String stream, long sequence) {
        return read(VoteKey.slot(stream, sequence), in -> VoteFormats.readSlot(in, sequence));
    }

    @Override
    public synchronized @Nullable Slot slotAfter(String stream, long sequence) {
        return slot(stream, index.sequenceAfter(VoteKey.slot(stream, sequence)));
    }

    @Override
    public synchronized @Nullable String streamAfter(String stream) {
        requireUsable();
        return index.streamAfter(stream).orElse(null);
    }

    @Override
    public synchronized void write(List<Change> changes) {
        requireUsable();
        List<VoteKey> deletes = new ArrayList<>();
        Map<VoteKey, byte[]> puts = new LinkedHashMap<>();
        for (Change change : changes) {
            if (change instanceof PutStanding put) {
                puts.put(VoteKey.STANDING, VoteFormats.encode(put.standing()));
            } else if (change instanceof PutSlot put) {
                puts.put(VoteKey.slot(put.stream(), put.slot().sequence()), VoteFormats.encode(put.slot()));
            } else if (change instanceof PutSnapshot put) {
                long sequence = put.snapshot().sequence();
                deletes.addAll(index.coveredBy(put.stream(), sequence));
                puts.put(VoteKey.snapshot(put.stream(), sequence), VoteFormats.encode(put.snapshot()));
            }
        }
        long batchBytes =
                puts.values().stream().mapToLong(record -> record.length).sum();
        try {
            requireSpace(freeSpace, RESERVE_BYTES + 2 * batchBytes);
            commit(deletes, puts);
        } catch (IOException | RuntimeException failure) {
            throw explain("write", folder, failure);
        }
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (witness) {
            database.close();
        } catch (IOException | RuntimeException failure) {
            throw explain("close", folder, failure);
        }
    }

    private void load() throws IOException {
        Ledger ledger = Ledger.EMPTY;
        try (DBIterator records =
                database.iterator(new ReadOptions().verifyChecksums(true).fillCache(false))) {
            for (records.seekToFirst(); records.hasNext(); ) {
                Map.Entry<byte[], byte[]> record = records.next();
                VoteKey key = VoteKey.decode(record.getKey());
                RecordReader checked = VoteFormats.reader(record.getValue());
                if (key.equals(VoteKey.LEDGER)) {
                    ledger = Ledger.read(checked);
                } else {
                    index.put(key, key.fingerprint(record.getValue()));
                }
            }
        }
        if (ledger.digest() != index.digest() || ledger.writes() < witness.finishedWrites()) {
            throw StorageException.corrupt("votes are missing or altered, so this node must not vote again; "
                    + "start it with an empty data folder, as a new node");
        }
        writes = ledger.writes();
        // A write that a crash interrupted may have survived, and answers will now rest on it.
        witness.record(writes);
    }

    private void commit(List<VoteKey> deletes, Map<VoteKey, byte[]> puts) throws IOException {
        try (WriteBatch batch = database.createWriteBatch()) {
            for (VoteKey key : deletes) {
                batch.delete(key.encode());
                index.remove(key);
            }
            puts.forEach((key, record) -> {
                batch.put(key.encode(), record);
                index.put(key, key.fingerprint(record));
            });
            batch.put(VoteKey.LEDGER.encode(), new Ledger(++writes, index.digest()).encode());
            database.write(batch, new WriteOptions().sync(true));
            witness.record(writes);
        } catch (IOException | RuntimeException failure) {
            // The batch may or may not be in the log, and only opening again can tell.
            failedWrite = failure;
            throw failure;
        }
    }

    private <T> @Nullable T read(VoteKey key, Function<RecordReader, T> format) {
        requireUsable();
        Integer fingerprint = index.fingerprint(key);
        if (fingerprint == null) {
            return null;
        }
        try {
            byte[] record = database.get(key.encode(), new ReadOptions().verifyChecksums(true));
            if (record == null || record.length < Integer.BYTES || key.fingerprint(record) != fingerprint) {
                throw StorageException.corrupt("a record is missing or altered");
            }
            return format.apply(VoteFormats.reader(record));
        } catch (RuntimeException failure) {
            throw explain("read", folder, failure);
        }
    }

    private void requireUsable() {
        if (closed) {
            throw StorageException.failed("the journal in " + folder + " is closed");
        }
        if (failedWrite != null) {
            throw new StorageException(
                    StorageException.Kind.FAILED,
                    "the journal in " + folder + " stopped after a failed write; restart the node",
                    failedWrite);
        }
    }

    /** LevelDB syncs its files, but not the names of its folder and its first log. */
    private static void syncNames(Path folder) throws IOException {
        if (!folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            return;
        }
        DurableFiles.sync(folder);
        DurableFiles.sync(folder.resolve(".."));
    }

    private static void requireSpace(FreeSpace freeSpace, long neededBytes) throws IOException {
        long freeBytes = freeSpace.bytes();
        if (freeBytes < neededBytes) {
            throw new StorageException(
                    StorageException.Kind.FULL,
                    "the disk has " + freeBytes + " bytes free, and " + neededBytes + " are needed",
                    null);
        }
    }

    private static StorageException explain(String verb, Path folder, Exception failure) {
        String prefix = "cannot " + verb + " the journal in " + folder + ": ";
        if (failure instanceof StorageException known) {
            return new StorageException(known.kind(), prefix + known.getMessage(), known);
        }
        // LevelDB's status reaches Java only as text.
        boolean corrupt = failure.toString().contains("Corruption");
        return new StorageException(
                corrupt ? StorageException.Kind.CORRUPT : StorageException.Kind.FAILED, prefix + failure, failure);
    }
}
