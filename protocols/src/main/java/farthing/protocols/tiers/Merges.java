package farthing.protocols.tiers;

import farthing.protocols.data.Bytes;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Levelled compaction. RocksDB's own chooses a disk by level, which would undo every migration. */
final class Merges {
    private static final int FLUSHES_PER_MERGE = 8;
    private static final int LEVEL_RATIO = 10;

    /** Its inputs include all that they overlap in its level. */
    record Merge(List<Table> inputs, int level) {}

    private final Levels levels;
    private final double[] targetBytes = new double[Table.LAST_LEVEL + 1];
    private final int baseLevel;

    /**
     * Each level should have a tenth of the next one's bytes, and may have what one merge of flushes brings. Flushes are
     * never merged with a larger last level at once: all of it would land on one tier, and much would migrate back.
     */
    Merges(Levels levels, long flushBytes) {
        this.levels = levels;
        double leastBytes = (double) FLUSHES_PER_MERGE * flushBytes;
        double bytes = (double) (Table.bytesOf(levels.all()) - Table.bytesOf(levels.at(0)));
        int level = Table.LAST_LEVEL;
        for (; level > 1 && bytes > leastBytes; level--) {
            bytes /= LEVEL_RATIO;
            targetBytes[level - 1] = Math.max(bytes, leastBytes);
        }
        baseLevel = level;
    }

    /** From 1 on, a merge is due. */
    double urgency() {
        return urgencyAt(fullestLevel());
    }

    /** Below the flushes, it takes the table that rewrites least for its size. */
    Merge next() {
        int level = fullestLevel();
        if (level == 0) {
            return ofFlushes();
        }
        Table cheapest = Collections.min(
                levels.at(level),
                Comparator.comparingDouble(
                        table -> (double) Table.bytesOf(levels.overlapping(level + 1, table.first(), table.last()))
                                / table.bytes()));
        return downward(List.of(cheapest), level + 1);
    }

    Merge ofFlushes() {
        return downward(levels.at(0), baseLevel);
    }

    private int fullestLevel() {
        return IntStream.range(0, Table.LAST_LEVEL)
                .boxed()
                .max(Comparator.comparingDouble(this::urgencyAt))
                .orElseThrow();
    }

    private double urgencyAt(int level) {
        if (level == 0) {
            return (double) levels.at(0).size() / FLUSHES_PER_MERGE;
        }
        return level < baseLevel
                ? Math.min(1, levels.at(level).size())
                : Table.bytesOf(levels.at(level)) / targetBytes[level];
    }

    /** It stops at the first level that it overlaps. What overlaps nothing is written only once more. */
    private Merge downward(List<Table> tables, int usualLevel) {
        Bytes first =
                tables.stream().map(Table::first).min(Comparator.naturalOrder()).orElseThrow();
        Bytes last =
                tables.stream().map(Table::last).max(Comparator.naturalOrder()).orElseThrow();
        for (int level = tables.get(0).level() + 1; level <= Table.LAST_LEVEL; level++) {
            List<Table> below = levels.overlapping(level, first, last);
            if (!below.isEmpty()) {
                return level <= usualLevel
                        ? new Merge(
                                Stream.concat(tables.stream(), below.stream()).toList(), level)
                        : new Merge(tables, level - 1);
            }
        }
        return new Merge(tables, Table.LAST_LEVEL);
    }
}
