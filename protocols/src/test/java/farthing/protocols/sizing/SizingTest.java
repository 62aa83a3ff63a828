package farthing.protocols.sizing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import farthing.protocols.cache.CacheSettings;
import farthing.protocols.cache.Item;
import farthing.protocols.cache.Loads;
import farthing.protocols.cache.SharedCache;
import farthing.protocols.index.CacheKey;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SizingTest {
    private static final Topology TWO_SITES = new Topology(
            List.of(new Site("a", 0.1, Map.of(), 0.1), new Site("b", 0.1, Map.of(), 0.1)),
            Map.of("a", Map.of("b", 10.0)));
    private static final CacheSettings SETTINGS = CacheSettings.DEFAULT;

    private final SplittableRandom random = new SplittableRandom(1);

    /** One site's reads of 1 kB objects, through a real cache and an analyzer. */
    private static final class Reader {
        final Analyzer analyzer = new Analyzer();
        final SharedCache cache = new SharedCache(SETTINGS, (key, item) -> {});

        /** Returns the hit rate. */
        double round(long allocation, int reads, IntSupplier keys) {
            Item item = Loads.item(1_000);
            cache.allocate(Map.of(1L, allocation), 0);
            int hits = 0;
            for (int read = 0; read < reads; read++) {
                CacheKey key = Loads.key(keys.getAsInt());
                analyzer.touch(new Touch(1, key.lot(), Touch.Kind.READ, 1_000, 0, Item.FOREVER, 1e-10), 0);
                if (cache.get(1, key, 0) == null) {
                    cache.put(1, key, item, 0);
                } else {
                    hits++;
                }
            }
            analyzer.countReads(reads);
            analyzer.endRound(30);
            return (double) hits / reads;
        }
    }

    @Test
    void aSampleOfTheKeysGivesNearlyTheExactCurve() {
        Reader reader = new Reader();
        ExactCurve exact = new ExactCurve();
        IntSupplier ranks = Loads.zipf(100_000, 0.8, random);
        reader.round(0, 200_000, () -> {
            int rank = ranks.getAsInt();
            exact.read(Loads.key(rank).key(), 1_000);
            return rank;
        });

        assertThat(reader.analyzer.threshold()).isLessThan(Long.MAX_VALUE / 4);
        assertThat(exact.roundSizes())
                .allSatisfy(
                        bytes -> assertThat(reader.analyzer.curve().at(bytes).hitRate())
                                .isCloseTo((double) exact.hitsWith(bytes) / exact.reads(), within(0.03)));
    }

    @Test
    void summitMatchesTheBestOfAllSplits() {
        for (int trial = 0; trial < 200; trial++) {
            List<Summit.Offer> offers = Stream.of("a", "b", "c")
                    .map(site -> new Summit.Offer(
                            site,
                            randomCurve().concave(),
                            random.nextInt(1, 4) / 1_000.0,
                            1_000 * random.nextLong(2, 8)))
                    .toList();
            double budget = random.nextInt(30);

            Map<String, Long> split = Summit.split(budget, offers);

            long[] sizes =
                    offers.stream().mapToLong(offer -> split.get(offer.site())).toArray();
            double best = IntStream.range(0, 16 * 16 * 16)
                    .mapToObj(code -> new long[] {code % 16 * 500L, code / 16 % 16 * 500L, code / 256 * 500L})
                    .mapToDouble(other -> profit(offers, other, budget))
                    .max()
                    .orElseThrow();
            assertThat(profit(offers, sizes, budget)).isGreaterThan(best - 0.02);
        }
    }

    @Test
    void aBudgetGoesWhereItSavesMostAndIsNeverExceeded() {
        double budget = 0.02;
        IntSupplier narrow = Loads.zipf(300, 1.2, random);
        IntSupplier wide = () -> random.nextInt(4_000);
        Reader first = new Reader();
        Reader second = new Reader();
        Allowance allowance = Sizer.first(new Goal.Budget(budget), null, TWO_SITES, SETTINGS);
        assertThat(allowance.bytesAt("a")).isEqualTo(allowance.bytesAt("b"));
        List<Double> hitRates = new ArrayList<>();
        for (int round = 0; round < 10; round++) {
            assertThat(allowance.usdPerMonth(TWO_SITES)).isLessThanOrEqualTo(budget);
            hitRates.add((first.round(allowance.bytesAt("a"), 20_000, narrow)
                            + second.round(allowance.bytesAt("b"), 20_000, wide))
                    / 2);
            if (round > 0) {
                allowance = Sizer.next(
                        allowance,
                        Map.of("a", first.analyzer.curve(), "b", second.analyzer.curve()),
                        TWO_SITES,
                        SETTINGS);
            }
        }

        assertThat(hitRates.get(9)).isGreaterThan(hitRates.get(1) + 0.15);
    }

    @Test
    void spaceThatCostsMoreThanItSavesIsNotBought() {
        Curve curve = new Curve(List.of(new Curve.Point(1_000, 0.5, 5), new Curve.Point(9_000, 0.9, 6)));

        assertThat(Summit.split(100, List.of(new Summit.Offer("a", curve, 0.001, 100_000))))
                .containsExactly(Map.entry("a", 1_000L));
    }

    @Test
    void theHitRateReturnsToItsTargetAsTheWorkingSetChanges() {
        Reader reader = new Reader();
        Allowance allowance = Sizer.first(new Goal.HitRate(0.8), null, TWO_SITES, SETTINGS);
        for (int keys : List.of(1_000, 3_000, 2_000)) {
            double hitRate = 0;
            for (int round = 0; round < 10; round++) {
                hitRate = reader.round(allowance.bytesAt("a"), 10_000, () -> random.nextInt(keys));
                allowance = Sizer.next(allowance, Map.of("a", reader.analyzer.curve()), TWO_SITES, SETTINGS);
            }
            assertThat(hitRate).as("with %d keys", keys).isCloseTo(0.8, within(0.05));
        }
    }

    private Curve randomCurve() {
        double[] usd = random.doubles(7, 0, 30).sorted().toArray();
        return new Curve(IntStream.range(0, 7)
                .mapToObj(step -> new Curve.Point(1_000L * (step + 1), 0, usd[step]))
                .toList());
    }

    /** Negative for a split that breaks a limit. */
    private static double profit(List<Summit.Offer> offers, long[] sizes, double budget) {
        double cost = 0;
        double saved = 0;
        for (int site = 0; site < sizes.length; site++) {
            Summit.Offer offer = offers.get(site);
            cost += sizes[site] > offer.maxBytes() ? 1e9 : sizes[site] * offer.usdPerByteMonth();
            saved += offer.curve().at(sizes[site]).usdPerMonth();
        }
        return cost > budget + 1e-9 ? -1 : saved - cost;
    }
}
