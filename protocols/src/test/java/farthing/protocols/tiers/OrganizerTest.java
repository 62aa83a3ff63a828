package farthing.protocols.tiers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OrganizerTest {
    private static final long MB = 1 << 20;
    private static final long AMPLE = Long.MAX_VALUE;
    private static final Prices PRICES = new Prices(0.528, 0.045);

    private final Map<Table, Heat> tables = new LinkedHashMap<>();

    @ParameterizedTest
    @ValueSource(doubles = {0.045, 0.1, 0.2, 0.4, 0.528})
    void theHottestTablesFillWhatTheTargetPaysFor(double target) {
        SplittableRandom random = new SplittableRandom(1);
        IntStream.range(0, 200).forEach(index -> add(index, 6, random.nextBoolean(), random.nextDouble(100)));

        settle(settings(target, 0));

        assertThat(price()).isBetween(target - 0.003, target + 1e-9);
        double hottestSlow = rates(true).max().orElse(0);
        assertThat(rates(false).boxed()).allMatch(rate -> rate >= hottestSlow);
    }

    @Test
    void resistanceKeepsNearlyEqualTablesWhereTheyAre() {
        add(0, 6, false, 10);
        add(1, 6, true, 12);

        assertThat(settle(settings(0.29, 0.25))).isZero();
        assertThat(settle(settings(0.29, 0))).isEqualTo(2);
        assertThat(rates(false).boxed()).containsExactly(12.0);
    }

    @Test
    void roomIsMadeOnTheFastTierBeforeItIsUsed() {
        add(0, 6, false, 1);
        add(1, 6, true, 100);

        assertThat(organizer(settings(0.29, 0), AMPLE).migration().orElseThrow().slow())
                .isTrue();
    }

    @Test
    void aFullSlowTierPausesMigrationButNotMerges() {
        IntStream.range(0, 8).forEach(index -> add(index, 0, false, 0));
        add(9, 6, false, 0);
        Organizer organizer = organizer(settings(0.045, 0), 0);

        assertThat(organizer.migration()).isEmpty();
        assertThat(organizer.merge().orElseThrow().slow()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0, true", "100, false"})
    void aMergeWritesStraightToTheTierOfItsTemperature(double reads, boolean slow) {
        IntStream.range(0, 8).forEach(index -> add(index, 0, false, reads));
        IntStream.range(10, 50).forEach(index -> add(index, 6, index >= 20, 10));

        Rewrite merge = organizer(settings(0.2, 0), AMPLE).merge().orElseThrow();

        assertThat(merge.inputs()).hasSize(8).allMatch(table -> table.level() == 0);
        assertThat(merge.slow()).isEqualTo(slow);
    }

    @Test
    void aMergeTakesAlongWhatItOverlapsAndSkipsNoLevel() {
        IntStream.range(0, 8).forEach(index -> add(index, 0, false, 0));
        Table below = add(2, 6, true, 0);
        add(17, 6, true, 0);
        assertThat(organizer(TierSettings.DEFAULT, AMPLE).merge().orElseThrow().inputs())
                .hasSize(9)
                .contains(below);

        Table between = add(3, 4, true, 0);
        assertThat(new Merges(new Levels(List.copyOf(tables.keySet())), MB).ofFlushes())
                .satisfies(merge -> {
                    assertThat(merge.level()).isEqualTo(4);
                    assertThat(merge.inputs()).contains(between).doesNotContain(below);
                });
    }

    @Test
    void flushesLeaveALargeLastLevelAlone() {
        IntStream.range(0, 8).forEach(index -> add(index, 0, false, 0));
        IntStream.range(0, 200).forEach(index -> add(index, 6, index % 2 == 0, 0));

        Rewrite merge = organizer(settings(0.3, 0), AMPLE).merge().orElseThrow();

        assertThat(merge.inputs()).hasSize(8);
        assertThat(merge.level()).isEqualTo(5);
    }

    @Test
    void aGrowingDiskHoldsItsPriceAndMigratesLessThanItTakesIn() {
        GrowingDisk disk = new GrowingDisk(PRICES, settings(0.3, 0.25));
        IntStream.range(0, 18).forEach(flush -> disk.flush());
        long before = disk.migratedBytes;

        for (int flush = 0; flush < 18; flush++) {
            disk.flush();
            assertThat(disk.price()).isBetween(0.285, 0.3);
        }

        assertThat(disk.migratedBytes - before).isLessThan(18 * GrowingDisk.FLUSH_BYTES);
    }

    @Test
    void aTargetOutsideThePricesIsRefusedWithTheRange() {
        assertThatThrownBy(() -> PRICES.requireReachable(0.6)).hasMessageContaining("from 0.045 to 0.528");
        assertThatThrownBy(() -> PRICES.requireReachable(0.01)).hasMessageContaining("from 0.045 to 0.528");
        assertThatThrownBy(() -> new Prices(0.1, 0.1).requireReachable(0.2)).hasMessageContaining("one tier");
    }

    private Table add(int position, int level, boolean slow, double readsPerSecond) {
        Table table =
                TemperaturesTest.table(level + "-" + position, level, 2 * MB, 2 * position, 2 * position + 1, slow);
        tables.put(table, new Heat(readsPerSecond, 1));
        return table;
    }

    /** Returns the number of migrations. */
    private int settle(TierSettings settings) {
        for (int moves = 0; moves <= tables.size(); moves++) {
            Rewrite next = organizer(settings, AMPLE).migration().orElse(null);
            if (next == null) {
                return moves;
            }
            Table old = next.inputs().get(0);
            tables.put(
                    new Table(old.column(), old.name(), old.level(), old.bytes(), old.first(), old.last(), next.slow()),
                    tables.remove(old));
        }
        throw new AssertionError("a table moved twice");
    }

    private Organizer organizer(TierSettings settings, long slowRoom) {
        return new Organizer(
                new Temperatures(tables), PRICES, settings, new Organizer.Disks(0, AMPLE, slowRoom, 32 * MB));
    }

    private DoubleStream rates(boolean slow) {
        return tables.entrySet().stream()
                .filter(each -> each.getKey().slow() == slow)
                .mapToDouble(each -> each.getValue().readsPerSecond());
    }

    private double price() {
        return PRICES.of(rates(false).count(), rates(true).count());
    }

    private static TierSettings settings(double target, double resistance) {
        return new TierSettings(target, resistance, 300, AMPLE);
    }
}
