package farthing.persistence.objects;

import farthing.persistence.objects.Database.Column;
import farthing.protocols.data.Bytes;
import farthing.protocols.tiers.Levels;
import farthing.protocols.tiers.Rewrite;
import farthing.protocols.tiers.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.CompactionOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.LevelMetaData;
import org.rocksdb.MutableColumnFamilyOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.SstFileMetaData;
import org.rocksdb.Status;

/** Lists and rewrites the tables of a database that lies on two disks. */
final class TieredTables {
    /** The others are small and always in use, and stay on the fast disk. */
    static final Set<Column> COLUMNS = Set.of(Column.RECORDS, Column.PAYLOADS, Column.CHUNKS);

    /** A column's tables in one version. */
    record Snapshot(long version, Levels levels) {}

    final ReadSampler sampler = new ReadSampler();

    private final RocksDB rocks;
    private final Function<Column, ColumnFamilyHandle> handles;
    private final Path slow;
    private final Set<Column> automatic = EnumSet.noneOf(Column.class);

    TieredTables(RocksDB rocks, Function<Column, ColumnFamilyHandle> handles, Path slow) {
        this.rocks = rocks;
        this.handles = handles;
        this.slow = slow;
    }

    long version(Column column) throws RocksDBException {
        return ReadSampler.versionOf(rocks, handles.apply(column));
    }

    Snapshot list(Column column) throws RocksDBException {
        long version = version(column);
        List<Table> tables = new ArrayList<>();
        for (LevelMetaData level :
                rocks.getColumnFamilyMetaData(handles.apply(column)).levels()) {
            for (SstFileMetaData file : level.files()) {
                tables.add(new Table(
                        column.name(),
                        Path.of(file.fileName()).getFileName().toString(),
                        level.level(),
                        file.size(),
                        Bytes.wrap(file.smallestKey()),
                        Bytes.wrap(file.largestKey()),
                        Path.of(file.path()).equals(slow)));
            }
        }
        return new Snapshot(version, new Levels(tables));
    }

    /** Returns false if its inputs have gone or are in use. It is atomic, also under a crash. */
    boolean rewrite(Rewrite rewrite) throws RocksDBException {
        try (CompactionOptions options = new CompactionOptions()
                .setCompression(CompressionType.DISABLE_COMPRESSION_OPTION)
                .setOutputFileSizeLimit(rewrite.tableBytes())) {
            rocks.compactFiles(
                    options,
                    handles.apply(Column.valueOf(rewrite.inputs().get(0).column())),
                    rewrite.inputs().stream().map(table -> "/" + table.name()).toList(),
                    rewrite.level(),
                    rewrite.slow() ? 1 : 0,
                    null);
            return true;
        } catch (RocksDBException failure) {
            Status.Code code = failure.getStatus() == null
                    ? Status.Code.Undefined
                    : failure.getStatus().getCode();
            if (EnumSet.of(
                            Status.Code.Aborted,
                            Status.Code.InvalidArgument,
                            Status.Code.ShutdownInProgress,
                            Status.Code.Incomplete)
                    .contains(code)) {
                return false;
            }
            throw failure;
        }
    }

    /** Lets RocksDB compact a column, onto the fast disk, and hold its writers back as it needs. */
    void setAutomatic(Column column, boolean wanted) throws RocksDBException {
        if (wanted ? automatic.add(column) : automatic.remove(column)) {
            rocks.setOptions(
                    handles.apply(column),
                    MutableColumnFamilyOptions.builder()
                            .setDisableAutoCompactions(!wanted)
                            .build());
        }
    }
}
