package farthing.protocols.tiers;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Decides what to write next, so that the hottest tables fill as much of the fast tier as the target pays for. */
public final class Organizer {
    /** Tables are the steps by which the price changes, so there should be at least this many. */
    private static final long TABLES = 128;

    private static final long MIN_TABLE_BYTES = 2 << 20;
    private static final long MAX_TABLE_BYTES = 256 << 20;

    /**
     * The state of the disks.
     *
     * @param fixedBytes of the log and the other files that stay on the fast tier
     * @param fastRoom what may still be written there; likewise {@code slowRoom}
     */
    public record Disks(long fixedBytes, long fastRoom, long slowRoom, long flushBytes) {}

    private final Collection<Levels> columns;
    private final Map<Table, Heat> heats;
    private final Disks disks;
    private final long budgetBytes;
    private final long tableBytes;
    private final Map<Table, Double> claims = new HashMap<>();

    /** The strongest claim to the fast tier comes first. */
    private final List<Table> ranked;

    public Organizer(Temperatures temperatures, Prices prices, TierSettings settings, Disks disks) {
        this.columns = temperatures.columns();
        this.heats = temperatures.heats();
        this.disks = disks;
        long bytes = Table.bytesOf(heats.keySet());
        this.budgetBytes = prices.fastBytes(settings, bytes + disks.fixedBytes()) - disks.fixedBytes();
        this.tableBytes = Math.max(MIN_TABLE_BYTES, Math.min(MAX_TABLE_BYTES, bytes / TABLES));
        // Without a part of the mean, chance would keep exchanging tables that are hardly read at all.
        double margin = readsPerSecond(heats.keySet()) / Math.max(1, bytes) / 4;
        heats.forEach((table, heat) -> claims.put(
                table,
                heat.temperature(table)
                        + (table.slow() ? 0 : settings.resistance() * (heat.temperature(table) + margin))));
        this.ranked = heats.keySet().stream()
                .sorted(Comparator.<Table>comparingDouble(table -> -claimOf(table))
                        .thenComparing(Table::slow)
                        .thenComparingInt(Table::level))
                .toList();
    }

    /** The merge that is most overdue, into the tier that its inputs' mean temperature calls for. */
    public Optional<Rewrite> merge() {
        return columns.stream()
                .map(levels -> new Merges(levels, disks.flushBytes()))
                .max(Comparator.comparingDouble(Merges::urgency))
                .filter(merges -> merges.urgency() >= 1)
                .map(Merges::next)
                .flatMap(merge -> {
                    long bytes = Table.bytesOf(merge.inputs());
                    double temperature = readsPerSecond(merge.inputs()) / bytes;
                    Set<Table> inputs = Set.copyOf(merge.inputs());
                    long ahead = Table.bytesOf(ranked.stream()
                            .filter(table -> !inputs.contains(table)
                                    && (claimOf(table) > temperature
                                            || (claimOf(table) == temperature && !table.slow())))
                            .toList());
                    boolean slow = ahead + bytes / 2 > budgetBytes;
                    return Stream.of(slow, !slow)
                            .map(tier -> new Rewrite(merge.inputs(), merge.level(), tier, false, tableBytes))
                            .filter(this::hasRoom)
                            .findFirst();
                });
    }

    /** Room is made on the fast tier before it is used, so a migration never takes the price above the target. */
    public Optional<Rewrite> migration() {
        Set<Table> wanted = new HashSet<>();
        long left = budgetBytes;
        boolean passedOver = false;
        for (Table table : ranked) {
            // What is left after the first table that does not fit is not worth a migration, but may save one.
            if (table.bytes() <= left && !(passedOver && table.slow())) {
                wanted.add(table);
                left -= table.bytes();
            } else {
                passedOver |= table.bytes() <= 2 * tableBytes;
            }
        }
        long spare = budgetBytes
                - Table.bytesOf(ranked.stream().filter(table -> !table.slow()).toList());
        Optional<Table> rising = ranked.stream()
                .filter(table -> table.slow() && wanted.contains(table))
                .findFirst();
        Optional<Table> next = rising.filter(table -> table.bytes() <= spare)
                .or(() -> ranked.stream()
                        .filter(table -> !table.slow() && !wanted.contains(table))
                        .reduce((hotter, colder) -> colder));
        return next.map(this::moving).filter(this::hasRoom);
    }

    /** Flushes must stay in their order, so they leave together, by a merge. A table that is too large is cut. */
    private Rewrite moving(Table table) {
        if (table.level() > 0) {
            return new Rewrite(
                    List.of(table),
                    table.level(),
                    !table.slow(),
                    true,
                    table.bytes() > 2 * tableBytes ? tableBytes : Long.MAX_VALUE);
        }
        Levels column = columns.stream()
                .filter(levels -> levels.at(0).contains(table))
                .findFirst()
                .orElseThrow();
        Merges.Merge merge = new Merges(column, disks.flushBytes()).ofFlushes();
        return new Rewrite(merge.inputs(), merge.level(), !table.slow(), true, tableBytes);
    }

    private boolean hasRoom(Rewrite rewrite) {
        return rewrite.bytes() <= (rewrite.slow() ? disks.slowRoom() : disks.fastRoom());
    }

    private double claimOf(Table table) {
        return claims.getOrDefault(table, 0.0);
    }

    private double readsPerSecond(Collection<Table> tables) {
        return tables.stream()
                .mapToDouble(table -> heats.getOrDefault(table, Heat.NONE).readsPerSecond())
                .sum();
    }
}
