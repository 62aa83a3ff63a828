package farthing.protocols.ring;

import static farthing.protocols.ring.SimulatedSite.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import farthing.protocols.cache.CacheSettings;
import farthing.protocols.cache.Item;
import farthing.protocols.cache.Loads;
import farthing.protocols.directory.Tenant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The experiments of Chiu et al., and the ring's bounds. */
class ElasticityTest {
    private static final int KEYS = 64 << 10;
    private static final int CAPACITY = 5_000;
    private static final int NEVER_IDLE = 1_000_000;

    @Test
    void theThresholdIsThePapers() {
        assertThat(IntStream.rangeClosed(1, 4).mapToDouble(nodes -> Threshold.of(CAPACITY, nodes, 100)))
                .containsExactly(2_250.0, 2_500.0, 2_750.0, 3_000.0);
    }

    @Test
    @EnabledIfSystemProperty(named = "experiments", matches = "true")
    void anElasticCacheLosesNothingWhileFixedOnesLevelOff() {
        SimulatedSite elastic = new SimulatedSite(1, 1, settings(CAPACITY, 1, 64, true, NEVER_IDLE));
        Set<Integer> asked = new HashSet<>();
        elastic.run(2_000);
        load(elastic, 1_000, 250, KEYS, asked);
        double missRate = load(elastic, 40, 250, KEYS, asked);
        elastic.run(5_000);
        System.out.printf(
                Locale.ROOT, "elastic: %d nodes, %.3f miss%n", elastic.loads().size(), missRate);
        assertThat(missRate).isLessThan(0.05);
        assertThat(elastic.entries()).isEqualTo(asked.size());

        for (int nodes : List.of(2, 4, 8)) {
            SimulatedSite fixed = new SimulatedSite(1, 1, settings(CAPACITY, nodes, nodes, true, NEVER_IDLE));
            load(fixed, 300, 250, KEYS, new HashSet<>());
            double level = load(fixed, 40, 250, KEYS, new HashSet<>());
            System.out.printf(Locale.ROOT, "fixed: %d nodes, %.3f miss%n", nodes, level);
            assertThat(level).isCloseTo(1 - (double) nodes * CAPACITY / KEYS, within(0.02));
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "experiments", matches = "true")
    void earlyLaunchCutsTheTimeOverCapacity() {
        int late = secondsOverCapacity(false);
        int early = secondsOverCapacity(true);

        System.out.println("over capacity for " + late + " s, and with early launch " + early + " s");
        assertThat(late).isPositive().isGreaterThanOrEqualTo(4 * early);
    }

    @Test
    void nodesThatAreLittleUsedAreMergedAway() {
        SimulatedSite site = new SimulatedSite(1, 1, settings(1_000, 1, 8, true, 20));
        load(site, 60, 250, 3_000, new HashSet<>());
        assertThat(site.paidFor).hasSizeGreaterThan(2);

        load(site, 60, 20, 100, new HashSet<>());

        assertThat(site.paidFor).isEmpty();
        assertThat(load(site, 5, 20, 100, new HashSet<>())).isZero();
    }

    @Test
    void aTenantThatFillsItsPartGrowsTheRingThoughTheRestLiesUnused() {
        CacheSettings settings = settings(1_000, 1, 3, false, NEVER_IDLE);
        SimulatedSite site = new SimulatedSite(1, 1, settings);
        site.configure(settings, Map.of(7L, settings.nodeBytes() * 3 / 4));

        load(site, 60, 50, KEYS, new HashSet<>());

        assertThat(site.loads()).hasSize(3);
    }

    @Test
    void allowancesSetTheSizeAndHoldAcrossTheRing() {
        CacheSettings settings = settings(1_000, 1, 5, true, NEVER_IDLE);
        SimulatedSite site = new SimulatedSite(1, 1, settings);
        long allowance = 5 * settings.nodeBytes() / 2;
        site.configure(settings, Map.of(Tenant.ROOT, allowance));
        load(site, 60, 250, KEYS, new HashSet<>());
        assertThat(site.loads()).hasSize(3);
        assertThat((long) site.entries() * Item.MIN_CHARGE_BYTES).isBetween(allowance * 98 / 100, allowance);

        site.configure(settings, Map.of(Tenant.ROOT, settings.nodeBytes() / 2));
        load(site, 20, 250, KEYS, new HashSet<>());
        assertThat(site.paidFor).isEmpty();
        assertThat(site.entries()).isBetween(490, 500);
    }

    @Test
    void aLaunchThatHangsIsStoppedAndTriedLessAndLessOftenWhileTheCacheEvicts() {
        SimulatedSite site = new SimulatedSite(1, 1, settings(100, 1, 4, true, NEVER_IDLE));
        site.launchMillis = 1_000_000;
        load(site, 450, 10, KEYS, new HashSet<>());
        List<Long> times = site.launchTimes;
        assertThat(IntStream.range(1, times.size()).mapToLong(next -> times.get(next) - times.get(next - 1)))
                .containsExactly(101_000L, 102_000L, 104_000L, 108_000L);
        assertThat(site.paidFor).hasSize(1);
        assertThat(site.entries()).isEqualTo(100);

        site.launchMillis = 1_000;
        load(site, 150, 10, KEYS, new HashSet<>());
        assertThat(site.loads()).hasSize(4);
        assertThat(site.paidFor).hasSize(3);
    }

    /** With the paper's 50 requests a second, and a minute for each launch. */
    private static int secondsOverCapacity(boolean earlyLaunch) {
        SimulatedSite site = new SimulatedSite(1, 1, settings(CAPACITY, 1, 64, earlyLaunch, NEVER_IDLE));
        site.launchMillis = 60_000;
        int seconds = 0;
        for (int second = 0; second < 2_000; second++) {
            load(site, 1, 50, KEYS, new HashSet<>());
            seconds += site.loads().stream().anyMatch(load -> load.entries() >= CAPACITY) ? 1 : 0;
        }
        return seconds;
    }

    /** Returns the miss rate. */
    private static double load(SimulatedSite site, int seconds, int perSecond, int keys, Set<Integer> asked) {
        List<Boolean> hits = new ArrayList<>();
        for (int request = 0; request < seconds * perSecond; request++) {
            int key = site.random.nextInt(keys);
            asked.add(key);
            site.read(Tenant.ROOT, Loads.key(key), hits::add);
            site.run(1_000 / perSecond);
        }
        return (double) Collections.frequency(hits, false) / hits.size();
    }
}
