package farthing.protocols.tiers;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Follows the heat of a node's tables as they are read, flushed, moved and merged. */
public final class Temperatures {
    /** How many seconds of its own reads outweigh what a flush is first assumed to have. */
    private static final double FLUSH_SECONDS = 2;

    /** Likewise for a merge's outputs, among which the reads are seldom spread as evenly as assumed. */
    private static final double MERGE_SECONDS = 5;

    private final Map<String, Levels> columns = new TreeMap<>();
    private final Map<String, Heat> heats = new HashMap<>();

    /** From what {@link #heats} gave before a restart. */
    public Temperatures(Map<Table, Heat> saved) {
        saved.forEach((table, heat) -> heats.put(table.name(), heat));
        saved.keySet().stream()
                .collect(Collectors.groupingBy(Table::column))
                .forEach((column, tables) -> columns.put(column, new Levels(tables)));
    }

    /** New tables share the reads of those that they replace, by size. A flush starts as hot as the hottest table. */
    public void follow(String column, Levels next) {
        Levels before = columns.getOrDefault(column, new Levels(List.of()));
        double hottest = heats().entrySet().stream()
                .mapToDouble(each -> each.getValue().temperature(each.getKey()))
                .max()
                .orElse(0);
        Levels born = new Levels(next.all().stream()
                .filter(table -> !heats.containsKey(table.name()) && table.level() > 0)
                .toList());
        Set<String> living = next.all().stream().map(Table::name).collect(Collectors.toSet());
        for (Table gone : before.all()) {
            Heat heat = living.contains(gone.name()) ? null : heats.remove(gone.name());
            if (heat != null) {
                bequeath(gone, heat, born.overlapping(gone.first(), gone.last()));
            }
        }
        next.all()
                .forEach(table -> heats.putIfAbsent(
                        table.name(),
                        table.level() == 0
                                ? new Heat(hottest * table.bytes() * FLUSH_SECONDS, FLUSH_SECONDS)
                                : Heat.NONE));
        columns.put(column, next);
    }

    public void read(Table table, long count) {
        heats.computeIfPresent(table.name(), (name, heat) -> new Heat(heat.reads() + count, heat.seconds()));
    }

    public void pass(double seconds, double halfLifeSeconds) {
        double left = Math.pow(0.5, seconds / halfLifeSeconds);
        heats.replaceAll((name, heat) -> new Heat(heat.reads() * left, (heat.seconds() + seconds) * left));
    }

    public Collection<Levels> columns() {
        return List.copyOf(columns.values());
    }

    public Map<Table, Heat> heats() {
        Map<Table, Heat> all = new LinkedHashMap<>();
        columns.values()
                .forEach(levels ->
                        levels.all().forEach(table -> all.put(table, heats.getOrDefault(table.name(), Heat.NONE))));
        return all;
    }

    private void bequeath(Table gone, Heat heat, List<Table> heirs) {
        long bytes = Table.bytesOf(heirs);
        for (Table heir : heirs) {
            boolean moved = heirs.size() == 1 && heir.level() == gone.level() && !heats.containsKey(heir.name());
            double rate = heats.getOrDefault(heir.name(), Heat.NONE).readsPerSecond()
                    + heat.readsPerSecond() * heir.bytes() / bytes;
            heats.put(heir.name(), moved ? heat : new Heat(rate * MERGE_SECONDS, MERGE_SECONDS));
        }
    }
}
