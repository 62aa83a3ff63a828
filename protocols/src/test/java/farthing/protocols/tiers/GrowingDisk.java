package farthing.protocols.tiers;

import farthing.protocols.data.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A model of one column that takes hashed keys and is read by Zipf over age, under a real organizer. */
final class GrowingDisk {
    static final long FLUSH_BYTES = 32 << 20;
    private static final int SLOTS = 2_048;
    private static final long CELL_BYTES = FLUSH_BYTES / SLOTS;
    private static final long AMPLE = 1L << 40;

    /** What one flush brought of one slice of the keys. */
    private record Cell(int slot, int flush) {}

    private final Prices prices;
    private final TierSettings settings;
    private final Temperatures temperatures = new Temperatures(Map.of());
    private final Map<Table, List<Cell>> tables = new LinkedHashMap<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private int flushes;
    private int names;
    long migratedBytes;

    GrowingDisk(Prices prices, TierSettings settings) {
        this.prices = prices;
        this.settings = settings;
    }

    /** Adds a flush, does all that is then due, and serves three seconds of reads. */
    void flush() {
        int flush = flushes++;
        add(IntStream.range(0, SLOTS).mapToObj(slot -> new Cell(slot, flush)).toList(), 0, false);
        follow();
        for (int second = 0; second < 3; second++) {
            organize();
            tables.forEach((table, cells) -> temperatures.read(table, readsOf(cells)));
            temperatures.pass(1, (double) settings.halfLifeSeconds());
        }
        organize();
    }

    double price() {
        long slow = Table.bytesOf(tables.keySet().stream().filter(Table::slow).toList());
        return prices.of(Table.bytesOf(tables.keySet()) - slow, slow);
    }

    private double rate(List<Cell> cells) {
        return 100
                * cells.stream()
                        .mapToDouble(cell -> Math.log(1 + 1 / (flushes - cell.flush() - 0.5)))
                        .sum()
                / SLOTS;
    }

    /** As the sampler would see them. */
    private long readsOf(List<Cell> cells) {
        double mean = rate(cells);
        return Math.max(0, (long) (mean + random.nextDouble() + random.nextGaussian() * Math.sqrt(mean)));
    }

    private void organize() {
        while (true) {
            Organizer organizer =
                    new Organizer(temperatures, prices, settings, new Organizer.Disks(0, AMPLE, AMPLE, FLUSH_BYTES));
            Optional<Rewrite> next = organizer.merge().or(organizer::migration);
            if (next.isEmpty()) {
                return;
            }
            apply(next.get());
        }
    }

    private void apply(Rewrite rewrite) {
        migratedBytes += rewrite.migration() ? rewrite.bytes() : 0;
        Map<Integer, List<Cell>> bySlot = rewrite.inputs().stream()
                .flatMap(table -> tables.remove(table).stream())
                .collect(Collectors.groupingBy(Cell::slot, TreeMap::new, Collectors.toList()));
        List<Cell> output = new ArrayList<>();
        for (List<Cell> slot : bySlot.values()) {
            output.addAll(slot);
            if (output.size() * CELL_BYTES >= rewrite.tableBytes()) {
                add(output, rewrite.level(), rewrite.slow());
                output = new ArrayList<>();
            }
        }
        if (!output.isEmpty()) {
            add(output, rewrite.level(), rewrite.slow());
        }
        follow();
    }

    private void add(List<Cell> cells, int level, boolean slow) {
        Bytes first = key(cells.get(0));
        Bytes last = key(cells.get(cells.size() - 1));
        tables.put(new Table("payloads", "t" + names++, level, cells.size() * CELL_BYTES, first, last, slow), cells);
    }

    private void follow() {
        temperatures.follow(
                "payloads",
                new Levels(tables.keySet().stream()
                        .sorted(Comparator.comparing(Table::first))
                        .toList()));
    }

    private static Bytes key(Cell cell) {
        return Bytes.wrap(ByteBuffer.allocate(Integer.BYTES).putInt(cell.slot()).array());
    }
}
