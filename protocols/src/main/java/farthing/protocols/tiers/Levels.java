package farthing.protocols.tiers;

import farthing.protocols.data.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** One column's tables at one moment. */
public final class Levels {
    private final List<Table> all;
    private final List<List<Table>> byLevel;

    /** The flushes come newest first, and each other level in the order of its keys. */
    public Levels(List<Table> tables) {
        this.all = List.copyOf(tables);
        this.byLevel = IntStream.rangeClosed(0, Table.LAST_LEVEL)
                .mapToObj(level ->
                        tables.stream().filter(table -> table.level() == level).toList())
                .toList();
    }

    public List<Table> all() {
        return all;
    }

    public List<Table> at(int level) {
        return byLevel.get(level);
    }

    /** The table where a search for the key ended, if it looked into this many. */
    public Optional<Table> holder(Bytes key, long probes) {
        // RocksDB does not compare key ranges while a column has only a few flushes.
        boolean unranged = all.size() == at(0).size() && all.size() <= 3;
        return (unranged ? all : overlapping(key, key))
                .stream().skip(probes - 1).findFirst();
    }

    List<Table> overlapping(Bytes first, Bytes last) {
        List<Table> found = new ArrayList<>();
        for (int level = 0; level <= Table.LAST_LEVEL; level++) {
            found.addAll(overlapping(level, first, last));
        }
        return found;
    }

    List<Table> overlapping(int level, Bytes first, Bytes last) {
        List<Table> tables = at(level);
        if (level == 0) {
            return tables.stream().filter(table -> table.overlaps(first, last)).toList();
        }
        int start = 0;
        for (int end = tables.size(); start < end; ) {
            int middle = (start + end) >>> 1;
            if (tables.get(middle).last().compareTo(first) < 0) {
                start = middle + 1;
            } else {
                end = middle;
            }
        }
        return tables.subList(start, tables.size()).stream()
                .takeWhile(table -> table.overlaps(first, last))
                .toList();
    }
}
