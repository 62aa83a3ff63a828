package farthing.protocols.cache;

import static farthing.protocols.cache.Loads.key;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.index.CacheKey;
import farthing.protocols.index.HashRange;
import farthing.protocols.index.Index;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.sizing.Analyzer;
import farthing.protocols.sizing.ExactCurve;
import farthing.protocols.sizing.Touch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Ripples, the indexes' times and an entry's memory; with {@code -Dtrace=FILE}, the hits on a list of keys. */
class CacheBenchmark {
    private static final int REQUESTS = 3_000_000;

    @Test
    void ripplesOfNineTenants() {
        Item item = Loads.item(100_000);
        Map<Long, Long> allocations = LongStream.range(0, 9)
                .boxed()
                .collect(Collectors.toMap(
                        id -> id, id -> List.of(100L, 200L, 700L).get((int) (id / 3)) * 1_000_000));
        for (int run = 0; run < 3; run++) {
            for (String mode : List.of("shared", "apart")) {
                SplittableRandom random = new SplittableRandom(1);
                List<IntSupplier> ranks = IntStream.range(0, 9)
                        .mapToObj(tenant -> Loads.zipf(1_000_000, 0.5 + 0.5 * tenant, random))
                        .toList();
                SharedCache cache = Loads.cache(CacheSettings.Lru.FLAT, allocations);
                Map<Long, Long> lengths = new TreeMap<>();
                long nanos = 0;
                for (int request = -REQUESTS; request < REQUESTS; request++) {
                    int tenant = random.nextInt(9);
                    CacheKey key = key(ranks.get(tenant).getAsInt() + (mode.equals("apart") ? tenant * 1_000_000L : 0));
                    if (cache.get(tenant, key, 0) == null) {
                        long before = cache.listEvictions();
                        long began = System.nanoTime();
                        cache.put(tenant, key, item, 0);
                        if (request >= 0) {
                            nanos += System.nanoTime() - began;
                            lengths.merge(cache.listEvictions() - before, 1L, Long::sum);
                        }
                    }
                }
                long sets = lengths.values().stream().mapToLong(Long::longValue).sum();
                long rippled = sets - lengths.getOrDefault(0L, 0L) - lengths.getOrDefault(1L, 0L);
                System.out.printf(
                        Locale.ROOT,
                        "%s: %d sets, %d ns each, %.1f%% evict more than one; by length %s%n",
                        mode,
                        sets,
                        nanos / sets,
                        100.0 * rippled / sets,
                        lengths);
                assertThat(rippled > 0).isEqualTo(mode.equals("shared"));
            }
        }
    }

    @Test
    void indexes() {
        for (int size : List.of(5_000, 50_000)) {
            List<CacheKey> keys =
                    IntStream.range(0, 2 * size).mapToObj(Loads::key).toList();
            Map<String, List<double[]>> rounds = new LinkedHashMap<>();
            for (int round = 0; round < 41; round++) {
                for (String name : List.of("BTREE 16", "HASH 16", "HASH 300", "BLOOM 16")) {
                    String[] words = name.split(" ", 2);
                    rounds.computeIfAbsent(name, first -> new ArrayList<>())
                            .add(time(() -> Index.of(Index.Kind.valueOf(words[0]), Integer.parseInt(words[1])), keys));
                }
            }
            rounds.forEach((name, times) -> System.out.printf(
                    Locale.ROOT,
                    "%d %s: insert %.0f ns, hit %.0f ns, miss %.0f ns, migrating half %.2f ms, a hundredth %.3f ms%n",
                    size,
                    name,
                    median(times, 0),
                    median(times, 1),
                    median(times, 2),
                    median(times, 3),
                    median(times, 4)));
        }
    }

    @Test
    void memoryOfTinyEntries() {
        int count = 200_000;
        for (Index.Kind kind : Index.Kind.values()) {
            long before = usedHeap();
            SharedCache cache = new SharedCache(Loads.settings(CacheSettings.Lru.FLAT, kind), (key, item) -> {});
            cache.allocate(Map.of(1L, (long) count * Item.MIN_CHARGE_BYTES), 0);
            for (int number = 0; number < 2 * count; number++) {
                Bytes value = Bytes.wrap(new byte[1]);
                ObjectInfo info =
                        ObjectInfo.of(value, "%032x".formatted(number), 0, Map.of("content-type", "text/" + number));
                cache.put(
                        1,
                        key(number),
                        new Item(new Version(new Tag(1, new NodeId(number), 1, 1), info), value, 1_000_000, false),
                        0);
            }
            long used = usedHeap() - before;
            System.out.printf(
                    Locale.ROOT,
                    "%s: %d bytes an entry, and %d reckoned%n",
                    kind,
                    used / count,
                    cache.heapBytes() / count);
            assertThat(used).isLessThan(cache.heapBytes());
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "trace", matches = ".+")
    void hitsOnATrace() throws IOException {
        List<CacheKey> trace = Files.readAllLines(Path.of(System.getProperty("trace"))).stream()
                .map(line -> CacheKey.of(1, Key.of(line)))
                .toList();
        Analyzer analyzer = new Analyzer();
        ExactCurve exact = new ExactCurve();
        analyzer.countReads(trace.size());
        for (CacheKey key : trace) {
            analyzer.touch(new Touch(1, key.lot(), Touch.Kind.READ, 1_000, 0, Item.FOREVER, 0), 0);
            exact.read(key.key(), 1);
        }
        analyzer.endRound(1);
        for (long room : List.of(250L, 1_000L, 4_000L)) {
            SharedCache cache = Loads.cache(CacheSettings.Lru.FLAT, Map.of(1L, room * 1_000));
            long hits = trace.stream()
                    .filter(key -> Loads.read(cache, 1, key, Loads.item(1_000)))
                    .count();
            System.out.println("room for " + room + ": " + hits + " hits");
            assertThat(hits).isEqualTo(exact.hitsWith(room));
        }
        double error = LongStream.iterate(50, room -> room <= 30_000, room -> room + 50)
                .mapToDouble(room -> Math.abs(
                        analyzer.curve().at(room * 1_000).hitRate() - (double) exact.hitsWith(room) / trace.size()))
                .max()
                .orElseThrow();
        System.out.printf(
                Locale.ROOT,
                "sampling %.2f of the keys, the curve is off by at most %.4f%n",
                (double) analyzer.threshold() / Long.MAX_VALUE,
                error);
        assertThat(error).isLessThan(0.03);
    }

    /** The index holds the first half of the keys. */
    private static double[] time(Supplier<Index<CacheKey>> empty, List<CacheKey> keys) {
        int size = keys.size() / 2;
        Index<CacheKey> index = empty.get();
        Index<CacheKey> target = empty.get();
        Consumer<HashRange> migrate = range -> index.keysIn(range).forEach(key -> {
            target.put(key, index.get(key));
            index.remove(key);
        });
        return new double[] {
            nanos(() -> keys.subList(0, size).forEach(key -> index.put(key, key))) / size,
            nanos(() -> assertThat(keys.subList(0, size).stream().allMatch(key -> index.get(key) != null))
                            .isTrue())
                    / size,
            nanos(() -> assertThat(keys.subList(size, 2 * size).stream().allMatch(key -> index.get(key) == null))
                            .isTrue())
                    / size,
            nanos(() -> migrate.accept(HashRange.ALL.head(0.5))) / 1e6,
            nanos(() -> migrate.accept(new HashRange(Long.MAX_VALUE / 100 * 99, Long.MAX_VALUE))) / 1e6
        };
    }

    private static double nanos(Runnable work) {
        long began = System.nanoTime();
        work.run();
        return (double) (System.nanoTime() - began);
    }

    private static double median(List<double[]> rounds, int column) {
        return rounds.stream().mapToDouble(round -> round[column]).sorted().toArray()[rounds.size() / 2];
    }

    private static long usedHeap() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
