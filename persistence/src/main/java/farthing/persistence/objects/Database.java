package farthing.persistence.objects;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rocksdb.AbstractNativeReference;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.CompactRangeOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.DBOptions;
import org.rocksdb.DbPath;
import org.rocksdb.FlushOptions;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.Range;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.SizeApproximationFlag;
import org.rocksdb.Slice;
import org.rocksdb.WALRecoveryMode;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** An open RocksDB with a replica's columns, and the native objects that must be closed with it. */
final class Database implements AutoCloseable {
    /** Records are apart from payloads, so that listings and tag queries read little. */
    enum Column {
        META("default"),
        RECORDS("records"),
        PAYLOADS("payloads"),
        CHORES("chores"),
        CHUNKS("chunks");

        private final String storedName;

        Column(String storedName) {
            this.storedName = storedName;
        }
    }

    /** Receives a range's entries one by one. */
    interface Visitor {
        /** Returns whether to go on. */
        boolean visit(byte[] key, byte[] value) throws RocksDBException;
    }

    /** The log stays on the fast disk, where it adds to the price, so it is kept short. */
    private static final long MAX_TIERED_FLUSH_BYTES = 32 << 20;

    private final Deque<AbstractNativeReference> owned = new ArrayDeque<>();
    private final Map<Column, ColumnFamilyHandle> columns = new EnumMap<>(Column.class);
    private final RocksDB rocks;
    private final WriteOptions unsynced;
    private final CompactRangeOptions compaction;
    private final @Nullable TieredTables tiered;
    private final long flushBytes;

    Database(Path folder, @Nullable Path slow, boolean create, long memoryBytes) throws RocksDBException {
        flushBytes = Math.min(memoryBytes / 4, slow == null ? Long.MAX_VALUE : MAX_TIERED_FLUSH_BYTES);
        try {
            DBOptions options = own(new DBOptions())
                    .setCreateIfMissing(create)
                    .setCreateMissingColumnFamilies(create)
                    // The default would drop everything after damage in mid-log, acknowledged writes included.
                    .setWalRecoveryMode(WALRecoveryMode.TolerateCorruptedTailRecords)
                    // Recovery ends in synced tables, so what a killed process left in the page cache becomes durable.
                    .setAvoidFlushDuringRecovery(false)
                    // All columns flush together, which frees the log at once.
                    .setAtomicFlush(true)
                    // A sync then takes one system call for all its writes.
                    .setManualWalFlush(true)
                    .setAllowFAllocate(false)
                    .setMaxOpenFiles(-1)
                    .setInfoLogLevel(InfoLogLevel.WARN_LEVEL)
                    .setKeepLogFileNum(2)
                    .setMaxLogFileSize(1 << 20)
                    .setStatsDumpPeriodSec(0)
                    .setStatsPersistPeriodSec(0);
            if (slow != null) {
                options.setDbPaths(List.of(new DbPath(folder, Long.MAX_VALUE), new DbPath(slow, Long.MAX_VALUE)));
            }
            // Every request needs a record at several replicas, so values must not push the records out.
            LRUCache records = own(new LRUCache(memoryBytes / 2));
            LRUCache values = own(new LRUCache(memoryBytes / 8));
            List<ColumnFamilyDescriptor> descriptors = new ArrayList<>();
            for (Column column : Column.values()) {
                descriptors.add(new ColumnFamilyDescriptor(
                        column.storedName.getBytes(UTF_8),
                        optionsOf(column, column == Column.PAYLOADS ? values : records, memoryBytes)
                                .setDisableAutoCompactions(slow != null && TieredTables.COLUMNS.contains(column))));
            }
            List<ColumnFamilyHandle> handles = new ArrayList<>();
            rocks = own(RocksDB.open(options, folder.toString(), descriptors, handles));
            Iterator<ColumnFamilyHandle> handle = handles.iterator();
            for (Column column : Column.values()) {
                columns.put(column, own(handle.next()));
            }
            unsynced = own(new WriteOptions());
            tiered = slow == null ? null : new TieredTables(rocks, this::handle, slow);
            // A table of deletions may be moved to the last level whole, beside the table that it empties.
            compaction = own(new CompactRangeOptions())
                    .setExclusiveManualCompaction(false)
                    .setBottommostLevelCompaction(CompactRangeOptions.BottommostLevelCompaction.kForceOptimized);
        } catch (RocksDBException | RuntimeException failure) {
            owned.forEach(AbstractNativeReference::close);
            throw failure;
        }
    }

    ColumnFamilyHandle handle(Column column) {
        return requireNonNull(columns.get(column));
    }

    byte @Nullable [] get(Column column, byte[] key) throws RocksDBException {
        return tiered != null && TieredTables.COLUMNS.contains(column)
                ? tiered.sampler.get(rocks, column, handle(column), key)
                : rocks.get(handle(column), key);
    }

    /** Null on one disk. */
    @Nullable
    TieredTables tiered() {
        return tiered;
    }

    long flushBytes() {
        return flushBytes;
    }

    /** Where {@link #compact} writes. Most of what it rewrites is cold, and the rest soon migrates back. */
    void compactOnto(boolean slow) {
        compaction.setTargetPathId(slow && tiered != null ? 1 : 0);
    }

    void put(Column column, byte[] key, byte[] value) throws RocksDBException {
        rocks.put(handle(column), unsynced, key, value);
    }

    void delete(Column column, byte[] key) throws RocksDBException {
        rocks.delete(handle(column), unsynced, key);
    }

    void write(WriteBatch batch) throws RocksDBException {
        rocks.write(unsynced, batch);
    }

    /** Visits the keys from the first, included, to the second, excluded. */
    void visit(Column column, byte[] from, byte[] until, boolean backwards, Visitor visitor) throws RocksDBException {
        if (Arrays.compareUnsigned(from, until) >= 0) {
            return;
        }
        try (Slice lower = new Slice(from);
                Slice upper = new Slice(until);
                ReadOptions bounds =
                        new ReadOptions().setIterateLowerBound(lower).setIterateUpperBound(upper);
                RocksIterator cursor = rocks.newIterator(handle(column), bounds)) {
            if (backwards) {
                cursor.seekToLast();
            } else {
                cursor.seek(from);
            }
            while (cursor.isValid() && visitor.visit(cursor.key(), cursor.value())) {
                if (backwards) {
                    cursor.prev();
                } else {
                    cursor.next();
                }
            }
            // An iterator that meets damage simply ends, and only this tells the two apart.
            cursor.status();
        }
    }

    /** About how much a range takes up in tables, with what was deleted. */
    long bytesIn(Column column, byte[] from, byte[] until) {
        try (Slice lower = new Slice(from);
                Slice upper = new Slice(until)) {
            return rocks.getApproximateSizes(
                            handle(column), List.of(new Range(lower, upper)), SizeApproximationFlag.INCLUDE_FILES)[0];
        }
    }

    void sync() throws RocksDBException {
        rocks.flushWal(true);
    }

    void handOver() throws RocksDBException {
        rocks.flushWal(false);
    }

    void flush() throws RocksDBException {
        try (FlushOptions waiting = new FlushOptions().setWaitForFlush(true).setAllowWriteStall(true)) {
            rocks.flush(waiting, List.copyOf(columns.values()));
        }
    }

    /** Rewrites a range, which gives back the space of what was deleted. */
    void compact(Column column, byte[] from, byte[] until) throws RocksDBException {
        rocks.compactRange(handle(column), from, until, compaction);
    }

    /** Makes {@link #compact} return early, now and from now on. */
    void cancelCompactions() {
        compaction.setCanceled(true);
        if (tiered != null) {
            rocks.cancelAllBackgroundWork(false);
        }
    }

    @Override
    public void close() {
        owned.forEach(AbstractNativeReference::close);
    }

    /** Payloads stay in tables, never in blob files, since only tables can move between disks. */
    private ColumnFamilyOptions optionsOf(Column column, LRUCache cache, long memoryBytes) {
        boolean bulky = column == Column.PAYLOADS || column == Column.CHUNKS;
        long bufferBytes = bulky ? flushBytes : memoryBytes / 16;
        BlockBasedTableConfig tables =
                new BlockBasedTableConfig().setBlockCache(cache).setFilterPolicy(own(new BloomFilter(10)));
        // Indexes and filters stay in memory, so a read touches a slow disk only for its value.
        tables.setCacheIndexAndFilterBlocks(false);
        // One download would push everything else out of the cache.
        tables.setNoBlockCache(column == Column.CHUNKS);
        return own(new ColumnFamilyOptions())
                .setTableFormatConfig(tables)
                .setEnableBlobFiles(false)
                // Most keys of a large store are not in the write buffer, and a filter spares them its search.
                .setMemtableWholeKeyFiltering(true)
                .setMemtablePrefixBloomSizeRatio(bulky ? 0.004 : 0.02)
                // The first level matches what four flushes bring, or each of its compactions would rewrite far more.
                .setMaxBytesForLevelBase(4 * bufferBytes)
                .setTargetFileSizeBase(bufferBytes)
                .setCompressionType(bulky ? CompressionType.NO_COMPRESSION : CompressionType.LZ4_COMPRESSION)
                .setWriteBufferSize(bufferBytes);
    }

    private <T extends AbstractNativeReference> T own(T resource) {
        owned.push(resource);
        return resource;
    }
}
