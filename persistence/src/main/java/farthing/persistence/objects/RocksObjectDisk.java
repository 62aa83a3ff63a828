package farthing.persistence.objects;

import static java.util.Objects.requireNonNull;

import farthing.persistence.objects.Database.Column;
import farthing.persistence.tiers.TierFolders;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Tag;
import farthing.protocols.replica.Change;
import farthing.protocols.replica.Chore;
import farthing.protocols.replica.KeyRecord;
import farthing.protocols.replica.ReplicaStorage.Room;
import farthing.protocols.replica.StoreTotals;
import farthing.protocols.tiers.StorageReport;
import farthing.protocols.tiers.TierSettings;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;
import org.slf4j.LoggerFactory;

/** A replica's storage on RocksDB. Writes go to the log unsynced, and {@link #sync} commits them as a group. */
public final class RocksObjectDisk implements ObjectDisk, TieredDisk {

    /**
     * Sizes in bytes.
     *
     * @param memoryBytes the write buffers and the block caches take at most twice this
     * @param reserveBytes free space below which new values are refused
     */
    public record Sizes(long memoryBytes, long reserveBytes) {}

    private interface Call<T> {
        T on(Database database) throws RocksDBException;
    }

    private final Path folder;
    private final TierFolders folders;
    private final Tiering tiering;
    private final Sizes sizes;
    private final DiskSpace space;
    private final RecentRecords recent;

    /** RocksDB aborts the process if it is used during or after a close, so closing excludes every use. */
    private final ReadWriteLock open = new ReentrantReadWriteLock();

    private final Map<StoreId, Gap> gaps = new ConcurrentHashMap<>();
    private final Chunks chunks = new Chunks();
    private final Batches batches = new Batches(chunks);
    private final DeadSpace deadSpace = new DeadSpace(chunks);
    private volatile @Nullable Database database;
    private volatile boolean refusesWrites;
    private volatile boolean hasDamagedTable;

    private RocksObjectDisk(TierFolders folders, Sizes sizes) {
        this.folders = folders;
        this.tiering = new Tiering(folders, sizes.reserveBytes());
        this.folder = folders.fast();
        this.sizes = sizes;
        this.recent = new RecentRecords(sizes.memoryBytes() / 16);
        this.space = new DiskSpace(folder, sizes.reserveBytes());
    }

    /**
     * Opens a node's folders. A slow tier that it is giving up is emptied first.
     *
     * @param create whether it may be new; otherwise its absence is an error, since it would answer "absent" for all
     * @throws StorageException if it cannot be opened
     */
    public static RocksObjectDisk open(TierFolders folders, boolean create, Sizes sizes) {
        RocksLibrary.load(folders.root());
        RocksObjectDisk disk = new RocksObjectDisk(folders, sizes);
        disk.connect(create);
        if (folders.isLeavingSlow()) {
            disk.leaveSlow();
        }
        return disk;
    }

    @Override
    public Map<GroupId, View> fences() {
        return readMeta(ObjectKeys.FENCE, ObjectKeys::groupOfMeta, ObjectFormats::decodeFence);
    }

    @Override
    public Map<StoreId, StoreTotals> totals() {
        return readMeta(ObjectKeys.TOTALS, ObjectKeys::storeOfMeta, ObjectFormats::decodeTotals);
    }

    @Override
    public long clock() {
        return call(rocks -> {
            byte[] stored = rocks.get(Column.META, new byte[] {ObjectKeys.CLOCK});
            return stored == null ? 0 : ObjectFormats.decodeNumber(stored);
        });
    }

    @Override
    public KeyRecord record(StoreId store, Key key) {
        requireNoGap(store, gap -> gap.contains(key));
        KeyRecord record = recent.get(store, key);
        if (record == null) {
            record = call(rocks -> {
                byte[] stored = rocks.get(Column.RECORDS, ObjectKeys.record(store, key));
                return stored == null ? KeyRecord.EMPTY : ObjectFormats.decodeRecord(stored);
            });
            recent.put(store, key, record);
        }
        return record;
    }

    @Override
    public Payload payload(StoreId store, Key key, Tag tag) {
        return call(rocks -> {
            tiering.countValueRead();
            byte[] stored = Chunks.read(rocks, store, key, tag);
            if (stored == null) {
                throw StorageException.corrupt("a stored payload is missing");
            }
            return ObjectFormats.decodePayload(stored);
        });
    }

    @Override
    public NavigableMap<Key, KeyRecord> scan(StoreId store, Key prefix, Key after, int limit) {
        Key justAfter = new Key(
                Bytes.wrap(Arrays.copyOf(after.bytes().array(), after.bytes().size() + 1)));
        Key first = Collections.max(List.of(prefix, justAfter));
        NavigableMap<Key, KeyRecord> records = new TreeMap<>();
        run(rocks -> rocks.visit(
                Column.RECORDS,
                ObjectKeys.record(store, first),
                ObjectKeys.record(store, prefix.pastPrefix()),
                false,
                (key, value) -> {
                    records.put(ObjectKeys.keyOfRecord(key), ObjectFormats.decodeRecord(value));
                    return records.size() < limit;
                }));
        Key last = records.size() < limit ? prefix.pastPrefix() : records.lastKey();
        requireNoGap(store, gap -> gap.overlaps(first, last));
        return records;
    }

    @Override
    public List<Chore> chores(long from, long until, int limit) {
        List<Chore> due = new ArrayList<>();
        run(rocks -> rocks.visit(
                Column.CHORES, ObjectKeys.number(from), ObjectKeys.number(until + 1), false, (key, value) -> {
                    due.add(ObjectKeys.choreOf(key));
                    return due.size() < limit;
                }));
        return due;
    }

    @Override
    public void write(List<Change> changes) {
        run(rocks -> {
            try {
                space.wrote(batches.write(rocks, changes));
            } catch (RocksDBException failure) {
                recent.clear();
                refusesWrites = true;
                throw failure;
            }
        });
        for (Change change : changes) {
            if (change instanceof Change.DropStore drop) {
                gaps.remove(drop.store());
            }
            deadSpace.written(change);
            recent.written(change);
        }
    }

    @Override
    public Room room() {
        return space.room();
    }

    @Override
    public void sync() {
        writing(Database::sync);
    }

    @Override
    public void handOver() {
        writing(Database::handOver);
    }

    @Override
    public Set<StoreId> storesWithGaps() {
        return Set.copyOf(gaps.keySet());
    }

    @Override
    public boolean hasSpaceToReclaim() {
        return !refusesWrites && !hasDamagedTable && deadSpace.isWorthALook(room() != Room.PLENTY);
    }

    @Override
    public void reclaim() {
        run(rocks -> {
            rocks.compactOnto(tiering.prefersSlow());
            deadSpace.reclaim(rocks, room() != Room.PLENTY);
        });
    }

    @Override
    public boolean hasTwoTiers() {
        return folders.slow() != null;
    }

    @Override
    public void observe() {
        run(rocks -> tiering.observe(requireNonNull(rocks.tiered())));
    }

    @Override
    public boolean organize() {
        return !refusesWrites
                && !hasDamagedTable
                && call(rocks -> {
                    try {
                        return tiering.organize(requireNonNull(rocks.tiered()), rocks.flushBytes());
                    } catch (RocksDBException failure) {
                        // RocksDB does no more background work until it is opened again.
                        refusesWrites = true;
                        throw failure;
                    }
                });
    }

    @Override
    public StorageReport report() {
        return tiering.report();
    }

    @Override
    public void configure(TierSettings settings) {
        try {
            folders.remember(settings);
        } catch (IOException failure) {
            throw explain("configure", failure);
        }
    }

    @Override
    public boolean needsRecovery() {
        return (refusesWrites || hasDamagedTable || database == null) && room() != Room.NONE;
    }

    @Override
    public void recover() {
        Database damaged = database;
        if (hasDamagedTable && damaged != null) {
            try {
                if (space.freeBytes() - sizes.reserveBytes()
                        < report().tiers().stream()
                                .mapToLong(StorageReport.Tier::bytes)
                                .sum()) {
                    throw new StorageException(
                            StorageException.Kind.FULL,
                            folder + " has a damaged table, and no room to be copied",
                            null);
                }
                LoggerFactory.getLogger(RocksObjectDisk.class)
                        .warn(
                                "{} has a damaged table; what it has lost will be rebuilt from the other replicas",
                                folder);
                Salvage.copy(damaged, folder, totals().keySet(), gaps, sizes.memoryBytes());
            } catch (RocksDBException | IOException failure) {
                throw explain("salvage", failure);
            }
        }
        close();
        connect(false);
    }

    @Override
    public void close() {
        Database closing = database;
        if (closing != null) {
            if (hasTwoTiers()) {
                tiering.save();
            }
            closing.cancelCompactions();
            open.writeLock().lock();
            try {
                database = null;
                recent.clear();
                closing.close();
            } finally {
                open.writeLock().unlock();
            }
        }
    }

    private void connect(boolean create) {
        try {
            Salvage.adoptCopy(folder, folders.slow());
            if (!create && !Files.exists(folder.resolve("CURRENT"))) {
                throw StorageException.corrupt("the objects in " + folder + " are missing");
            }
            tiering.reopened();
            database = new Database(folder, folders.slow(), create, sizes.memoryBytes());
        } catch (RocksDBException | IOException failure) {
            throw explain("open", failure);
        }
        refusesWrites = false;
        hasDamagedTable = false;
        try {
            gaps.putAll(readMeta(ObjectKeys.GAP, ObjectKeys::storeOfMeta, ObjectFormats::decodeGap));
            deadSpace.load(
                    totals().keySet(),
                    readMeta(ObjectKeys.DROPPED, ObjectKeys::storeOfMeta, nothing -> true)
                            .keySet());
            run(rocks -> chunks.load(
                    rocks, readMeta(ObjectKeys.DELETED_CHUNKS, ObjectKeys::extentOfMeta, ObjectFormats::decodeNumber)));
        } catch (StorageException failure) {
            close();
            throw failure;
        }
    }

    private void leaveSlow() {
        LoggerFactory.getLogger(RocksObjectDisk.class).info("Moving the tables in {} to {}", folders.slow(), folder);
        try {
            run(rocks -> tiering.emptySlow(requireNonNull(rocks.tiered())));
        } finally {
            close();
        }
        try {
            folders.forgetSlow();
        } catch (IOException failure) {
            throw explain("give up the slow tier of", failure);
        }
        connect(false);
    }

    private void requireNoGap(StoreId store, Predicate<Gap> inTheWay) {
        Gap gap = gaps.get(store);
        if (gap != null && inTheWay.test(gap)) {
            throw StorageException.corrupt(
                    "some records of group " + store.group() + " were lost with a damaged table");
        }
    }

    private <K, V> Map<K, V> readMeta(byte kind, Function<byte[], K> keyFormat, Function<byte[], V> valueFormat) {
        Map<K, V> entries = new HashMap<>();
        run(rocks ->
                rocks.visit(Column.META, new byte[] {kind}, new byte[] {(byte) (kind + 1)}, false, (key, value) -> {
                    entries.put(keyFormat.apply(key), valueFormat.apply(value));
                    return true;
                }));
        return entries;
    }

    private interface Action {
        void on(Database database) throws RocksDBException;
    }

    private void writing(Action action) {
        run(rocks -> {
            try {
                action.on(rocks);
            } catch (RocksDBException failure) {
                refusesWrites = true;
                throw failure;
            }
        });
    }

    private void run(Action action) {
        call(rocks -> {
            action.on(rocks);
            return true;
        });
    }

    private <T> T call(Call<T> call) {
        open.readLock().lock();
        try {
            Database rocks = database;
            if (rocks == null) {
                throw StorageException.failed(folder + " is closed");
            }
            return call.on(rocks);
        } catch (RocksDBException failure) {
            if (RocksFailures.kindOf(failure) == StorageException.Kind.CORRUPT) {
                hasDamagedTable = true;
            }
            throw explain("use", failure);
        } finally {
            open.readLock().unlock();
        }
    }

    private StorageException explain(String verb, Exception failure) {
        StorageException.Kind kind =
                failure instanceof RocksDBException rocks ? RocksFailures.kindOf(rocks) : StorageException.Kind.FAILED;
        return new StorageException(kind, "cannot " + verb + " " + folder + ": " + failure.getMessage(), failure);
    }
}
