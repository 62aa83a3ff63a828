package farthing.persistence.objects;

import static java.util.Objects.requireNonNull;

import farthing.persistence.objects.Database.Column;
import farthing.persistence.tiers.TierFolders;
import farthing.protocols.data.StorageException;
import farthing.protocols.tiers.Heat;
import farthing.protocols.tiers.Organizer;
import farthing.protocols.tiers.Prices;
import farthing.protocols.tiers.Rewrite;
import farthing.protocols.tiers.StorageReport;
import farthing.protocols.tiers.Table;
import farthing.protocols.tiers.Temperatures;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rocksdb.RocksDBException;
import org.slf4j.LoggerFactory;

/** Keeps the temperatures of a node's tables, and carries out what the {@link Organizer} decides. */
final class Tiering {
    /** With this many flushes waiting, merges have fallen behind and only RocksDB can slow the writers. */
    private static final int FLUSHES_OF_A_BACKLOG = 16;

    private static final long SAVE_NANOS = Duration.ofSeconds(30).toNanos();
    private static final long PAUSE_AFTER_FAILURE_NANOS = Duration.ofSeconds(30).toNanos();

    private final TierFolders folders;
    private final long reserveBytes;
    private final Temperatures temperatures;
    private final Map<Column, TieredTables.Snapshot> snapshots = new EnumMap<>(Column.class);
    private final Map<String, Long> readsByTable = new HashMap<>();
    private final LongAdder valueReads = new LongAdder();
    private long slowValueReads;
    private long sampledValueReads;
    private long observedAt = System.nanoTime();
    private long savedAt = observedAt;
    private long nextMigrationAt = observedAt;
    private long migratedBytes;
    private long mergedBytes;
    private long slowPausedUntil = observedAt;

    Tiering(TierFolders folders, long reserveBytes) {
        this.folders = folders;
        this.reserveBytes = reserveBytes;
        this.temperatures = new Temperatures(folders.heats());
    }

    void countValueRead() {
        valueReads.increment();
    }

    /** Versions count from the database's opening. */
    synchronized void reopened() {
        snapshots.clear();
    }

    /** Enters the reads since the last call, each under the tables that it met. */
    synchronized void observe(TieredTables tables) throws RocksDBException {
        long now = System.nanoTime();
        double seconds = (now - observedAt) / 1e9;
        observedAt = now;
        List<ReadSampler.Sample> samples = tables.sampler.take(seconds);
        samples.removeIf(this::enter);
        for (Column column : TieredTables.COLUMNS) {
            TieredTables.Snapshot known = snapshots.get(column);
            if (known == null || known.version() != tables.version(column)) {
                TieredTables.Snapshot next = tables.list(column);
                snapshots.put(column, next);
                temperatures.follow(column.name(), next.levels());
                readsByTable
                        .keySet()
                        .retainAll(temperatures.heats().keySet().stream()
                                .map(Table::name)
                                .collect(Collectors.toSet()));
                int flushes = next.levels().at(0).size();
                if (flushes >= FLUSHES_OF_A_BACKLOG || flushes < FLUSHES_OF_A_BACKLOG / 4) {
                    tables.setAutomatic(column, flushes >= FLUSHES_OF_A_BACKLOG);
                }
            }
        }
        samples.forEach(this::enter);
        temperatures.pass(seconds, (double) folders.settings().halfLifeSeconds());
    }

    /** Does one merge or migration, and returns whether there was one to do. */
    boolean organize(TieredTables tables, long flushBytes) throws RocksDBException {
        if (System.nanoTime() - savedAt >= SAVE_NANOS) {
            save();
        }
        Rewrite rewrite = choose(tables, flushBytes).orElse(null);
        long began = System.nanoTime();
        try {
            if (rewrite == null || !tables.rewrite(rewrite)) {
                return false;
            }
        } catch (RocksDBException failure) {
            pauseSlow();
            throw failure;
        }
        count(rewrite, began);
        observe(tables);
        return true;
    }

    /** Brings every table back to the fast disk. */
    void emptySlow(TieredTables tables) throws RocksDBException {
        for (Column column : TieredTables.COLUMNS) {
            for (List<Table> slow = slowTables(tables, column); !slow.isEmpty(); slow = slowTables(tables, column)) {
                if (roomIn(folders.fast()) < Table.bytesOf(slow)) {
                    throw new StorageException(
                            StorageException.Kind.FULL,
                            folders.fast().getParent() + " has no room for the tables in " + folders.slow()
                                    + "; start with both --tier flags",
                            null);
                }
                if (!tables.rewrite(
                        new Rewrite(List.of(slow.get(0)), slow.get(0).level(), false, true, Long.MAX_VALUE))) {
                    throw StorageException.failed("cannot move " + slow.get(0).name() + " out of " + folders.slow());
                }
            }
        }
    }

    /** For a rewrite of unknown size, which is at most that of all tables. */
    synchronized boolean prefersSlow() {
        Prices prices = folders.prices();
        return prices != null
                && prices.target(folders.settings()) < prices.fast()
                && slowRoom() > Table.bytesOf(temperatures.heats().keySet());
    }

    private long slowRoom() {
        Path slow = folders.slow();
        return slow == null || System.nanoTime() - slowPausedUntil < 0 ? 0 : roomIn(slow);
    }

    /** A failure costs only some history. */
    void save() {
        Map<Table, Heat> heats;
        synchronized (this) {
            savedAt = System.nanoTime();
            heats = temperatures.heats();
        }
        try {
            folders.remember(heats);
        } catch (IOException failure) {
            LoggerFactory.getLogger(Tiering.class)
                    .warn("Cannot store the tables' temperatures: {}", failure.toString());
        }
    }

    synchronized StorageReport report() {
        Path slow = folders.slow();
        List<Path> names = folders.names();
        long reads = valueReads.sum();
        long slowReads = Math.round((double) reads * slowValueReads / Math.max(1, Math.max(sampledValueReads, reads)));
        List<StorageReport.Tier> tiers = new ArrayList<>(List.of(new StorageReport.Tier(
                names.get(0).toString(),
                bytesIn(folders.fast()),
                folders.fast().toFile().getUsableSpace(),
                reads - slowReads)));
        List<StorageReport.Row> rows = new ArrayList<>();
        if (slow != null) {
            tiers.add(new StorageReport.Tier(
                    names.get(names.size() - 1).toString(),
                    bytesIn(slow),
                    slow.toFile().getUsableSpace(),
                    slowReads));
            temperatures
                    .heats()
                    .forEach((table, heat) -> rows.add(new StorageReport.Row(
                            table, heat.temperature(table), readsByTable.getOrDefault(table.name(), 0L))));
        }
        return new StorageReport(folders.prices(), folders.settings(), tiers, migratedBytes, mergedBytes, rows);
    }

    private synchronized Optional<Rewrite> choose(TieredTables tables, long flushBytes) throws RocksDBException {
        observe(tables);
        Organizer organizer = new Organizer(
                temperatures,
                requireNonNull(folders.prices()),
                folders.settings(),
                new Organizer.Disks(fixedBytes(), roomIn(folders.fast()), slowRoom(), flushBytes));
        return organizer
                .merge()
                .or(() -> System.nanoTime() - nextMigrationAt >= 0 ? organizer.migration() : Optional.empty());
    }

    private synchronized void count(Rewrite rewrite, long began) {
        if (rewrite.migration()) {
            migratedBytes += rewrite.bytes();
            // Time that the caller's pauses have wasted is made up for, up to a second of it.
            nextMigrationAt = Math.max(nextMigrationAt - began, -1_000_000_000L)
                    + began
                    + Math.round(1e9 * rewrite.bytes() / folders.settings().migrationBytesPerSecond());
        } else {
            mergedBytes += rewrite.bytes();
        }
    }

    private synchronized void pauseSlow() {
        slowPausedUntil = System.nanoTime() + PAUSE_AFTER_FAILURE_NANOS;
    }

    /** Returns whether the sample is of the tables as they are known. */
    private boolean enter(ReadSampler.Sample sample) {
        TieredTables.Snapshot known = snapshots.get(sample.column());
        if (known == null || known.version() != sample.version()) {
            return false;
        }
        Optional<Table> holder =
                sample.probes() == 0 ? Optional.empty() : known.levels().holder(sample.key(), sample.probes());
        holder.ifPresent(table -> {
            temperatures.read(table, sample.weight());
            readsByTable.merge(table.name(), (long) sample.weight(), Long::sum);
        });
        if (sample.column() == Column.CHUNKS
                || (sample.column() == Column.PAYLOADS && !Chunks.isNumberAt(sample.key()))) {
            sampledValueReads += sample.weight();
            slowValueReads += holder.filter(Table::slow).isPresent() ? sample.weight() : 0;
        }
        return true;
    }

    /** The log and the manifest. Tables that a flush or merge is writing just now would blur the figure. */
    private long fixedBytes() {
        return filesIn(folders.fast())
                .filter(file -> !file.getName().endsWith(".sst"))
                .mapToLong(File::length)
                .sum();
    }

    private long roomIn(Path folder) {
        return folder.toFile().getUsableSpace() - reserveBytes;
    }

    private static List<Table> slowTables(TieredTables tables, Column column) throws RocksDBException {
        return tables.list(column).levels().all().stream().filter(Table::slow).toList();
    }

    private static long bytesIn(Path folder) {
        return filesIn(folder).mapToLong(File::length).sum();
    }

    private static Stream<File> filesIn(Path folder) {
        return Stream.ofNullable(folder.toFile().listFiles()).flatMap(Stream::of);
    }
}
