package farthing.protocols.cache;

import static farthing.protocols.cache.CacheSettings.Lru.FLAT;
import static farthing.protocols.cache.CacheSettings.Lru.SEGMENTED;
import static farthing.protocols.cache.Loads.cache;
import static farthing.protocols.cache.Loads.item;
import static farthing.protocols.cache.Loads.key;
import static farthing.protocols.cache.Loads.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import farthing.protocols.index.CacheKey;
import farthing.protocols.index.HashRange;
import farthing.protocols.sizing.ExactCurve;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SharedCacheTest {
    private static final Item ITEM = item(600);

    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void aLoneTenantHasTheHitsOfAPlainLru() {
        SharedCache cache = cache(FLAT, Map.of(1L, 250 * 600L));
        ExactCurve curve = new ExactCurve();
        Set<Integer> plain = new LinkedHashSet<>();
        IntSupplier ranks = Loads.zipf(5_000, 0.8, random);
        long hits = 0;
        for (int request = 0; request < 20_000; request++) {
            int rank = ranks.getAsInt();
            boolean expected = plain.remove(rank);
            plain.add(rank);
            if (plain.size() > 250) {
                plain.remove(plain.iterator().next());
            }
            assertThat(read(cache, 1, key(rank), ITEM)).isEqualTo(expected);
            curve.read(key(rank).key(), 1);
            hits += expected ? 1 : 0;
        }
        assertThat(curve.hitsWith(250)).isEqualTo(hits).isPositive();
    }

    @ParameterizedTest
    @EnumSource
    void chargesSumToWhatIsStoredAndNobodyIsOverAllocation(CacheSettings.Lru lru) {
        SharedCache cache = cache(lru, Map.of());
        Map<CacheKey, Item> latest = new HashMap<>();
        for (int now = 0; now < 30_000; now++) {
            long tenant = random.nextInt(6);
            CacheKey key = key(random.nextInt(80));
            int choice = random.nextInt(100);
            if (now % 400 == 0) {
                cache.limitHeap(random.nextBoolean() ? Long.MAX_VALUE : 20_000);
                cache.allocate(
                        LongStream.range(0, 5)
                                .boxed()
                                .collect(Collectors.toMap(id -> id, id -> random.nextLong(4) * random.nextLong(4_000))),
                        now);
            } else if (choice < 30) {
                latest.put(
                        key, item(random.nextInt(1 << random.nextInt(14))).livingFor(choice < 5 ? 200 : Item.FOREVER));
                cache.put(tenant, key, latest.get(key), now);
            } else if (choice < 33) {
                latest.remove(key);
                cache.remove(key);
            } else {
                SharedCache.Hit hit = cache.get(tenant, key, now);
                assertThat(hit == null
                                || hit.item().value().equals(latest.get(key).value()))
                        .isTrue();
            }
            Collection<SharedCache.Use> uses = cache.uses().values();
            assertThat(uses).allMatch(use -> use.usedBytes() <= use.allocatedBytes());
            assertThat(uses.stream().mapToLong(SharedCache.Use::usedBytes).sum())
                    .isEqualTo(cache.storedBytes());
            if (now % 100 == 0) {
                assertThat(cache.keysIn(HashRange.ALL).stream()
                                .mapToLong(cache::chargeOf)
                                .sum())
                        .isEqualTo(cache.storedBytes());
            }
        }
    }

    /** The allocations of Alfares' Table 2.2, with the hit rates of ranks 1, 10 and 100 from an independent simulation. */
    @ParameterizedTest
    @CsvSource({
        "8 8 8, .37 .08 .02 .13 .04 .02 .71 .12 .01",
        "8 64 8, .39 .09 .02 .68 .31 .10 .75 .13 .01",
        "64 64 64, .99 .58 .14 .73 .34 .12 1 .81 .14"
    })
    void threeTenantsShareAsInTheThesis(String rooms, String rates) {
        long[] room = Stream.of(rooms.split(" ", -1))
                .mapToLong(objects -> 600 * Long.parseLong(objects))
                .toArray();
        SharedCache cache = cache(FLAT, Map.of(0L, room[0], 1L, room[1], 2L, room[2]));
        List<IntSupplier> ranks = Stream.of(0.75, 0.5, 1.0)
                .map(exponent -> Loads.zipf(1_000, exponent, random))
                .toList();
        List<CacheKey> keys = IntStream.range(0, 1_000).mapToObj(Loads::key).toList();
        double[] hits = new double[9];
        double[] reads = new double[9];
        for (int request = 0; request < 900_000; request++) {
            int tenant = random.nextInt(3);
            int rank = ranks.get(tenant).getAsInt();
            boolean hit = read(cache, tenant, keys.get(rank), ITEM);
            int column = List.of(0, 9, 99).indexOf(rank);
            if (column >= 0) {
                reads[3 * tenant + column]++;
                hits[3 * tenant + column] += hit ? 1 : 0;
            }
        }
        assertThat(IntStream.range(0, 9)
                        .mapToDouble(cell -> hits[cell] / reads[cell])
                        .toArray())
                .containsExactly(
                        Stream.of(rates.split(" ", -1))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(0.03));
    }

    @Test
    void aTenantKeepsEveryHitThatItWouldHaveAloneWhileAnotherFloods() {
        SharedCache alone = cache(FLAT, Map.of(1L, 30_000L));
        SharedCache shared = cache(FLAT, Map.of(1L, 30_000L, 2L, 90_000L));
        IntSupplier ranks = Loads.zipf(500, 0.9, random);
        int gained = 0;
        for (int request = 0; request < 20_000; request++) {
            int rank = ranks.getAsInt();
            boolean hitAlone = read(alone, 1, key(rank), item(100 + rank));
            boolean hit = read(shared, 1, key(rank), item(100 + rank));
            assertThat(hit || !hitAlone).isTrue();
            gained += hit && !hitAlone ? 1 : 0;
            random.ints(3, 0, 3_000).forEach(other -> read(shared, 2, key(other), item(100 + other)));
        }
        assertThat(gained).isPositive();
    }

    @Test
    void oneEvictionRipplesThroughAnyNumberOfTenants() {
        int tenants = 20_000;
        SharedCache cache =
                cache(FLAT, LongStream.range(0, tenants).boxed().collect(Collectors.toMap(id -> id, id -> 600L)));
        // Each tenant shares its older object with the next, and its newer with the one before.
        cache.put(tenants - 1, key(tenants), item(300), 0);
        cache.allocate(LongStream.range(0, tenants).boxed().collect(Collectors.toMap(id -> id, id -> 6_000L)), 0);
        for (int tenant = tenants - 1; tenant > 0; tenant--) {
            read(cache, tenant, key(tenant), ITEM);
            read(cache, tenant - 1, key(tenant), ITEM);
        }
        cache.put(0, key(0), item(300), 0);
        cache.allocate(LongStream.range(0, tenants).boxed().collect(Collectors.toMap(id -> id, id -> 600L)), 0);
        assertThat(cache.listEvictions()).isZero();

        cache.put(0, key(-1), item(300), 0);

        assertThat(cache.listEvictions()).isGreaterThan(1);
        assertThat(cache.uses().values()).allMatch(use -> use.usedBytes() <= 600);
    }

    @Test
    void aSegmentedListKeepsWhatIsReusedThroughAScan() {
        for (CacheSettings.Lru lru : CacheSettings.Lru.values()) {
            SharedCache cache = cache(lru, Map.of(1L, 100 * 600L));
            IntStream.range(0, 40).forEach(request -> read(cache, 1, key(request % 20), ITEM));
            IntStream.range(100, 400).forEach(scanned -> read(cache, 1, key(scanned), ITEM));

            assertThat(IntStream.range(0, 20).filter(reused -> cache.chargeOf(key(reused)) > 0))
                    .hasSize(lru == SEGMENTED ? 20 : 0);
        }
    }

    @Test
    void sizesLivesAndTheHeapAreBounded() {
        SharedCache cache = cache(FLAT, Map.of(1L, 6_400L));
        IntStream.range(0, 500).forEach(tiny -> cache.put(1, key(tiny), item(1), 0));
        assertThat(cache.entries()).isEqualTo(100);

        cache.put(1, key(499), item(6_401), 0);
        assertThat(cache.get(1, key(499), 0)).isNull();
        assertThat(cache.entries()).isEqualTo(99);

        cache.limitHeap(10_000);
        cache.put(1, key(0), item(1).livingFor(50), 0);
        assertThat(cache.heapBytes()).isBetween(9_000L, 10_000L);
        assertThat(cache.get(1, key(0), 49)).isNotNull();
        assertThat(cache.get(1, key(0), 50)).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            public                   | 0  | 100000
            max-age=30               | 10 | 20000
            Max-Age=999              | 0  | 100000
            max-age=5, s-maxage="50" | 0  | 50000
            max-age=soon             | 0  | 0
            public, No-Store         | 0  | 0
            private="set-cookie"     | 0  | 0
            """)
    void anOriginCanOnlyShortenALife(String cacheControl, String age, long millis) {
        assertThat(Lifetimes.ofAnswer(100L, cacheControl, age)).isEqualTo(millis);
    }
}
