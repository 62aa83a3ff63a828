package farthing.multijvm.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Tenants read a cached bucket over HTTP, at two sites that have no replica. */
class TenantCacheBenchmark {
    private static final int OBJECTS = 4_000;
    private static final int OBJECT_BYTES = 1_000;
    private static final Duration PHASE = Duration.ofSeconds(15);

    @RegisterExtension
    static final Testbed testbed = new Testbed();

    private static Dev dev;

    @BeforeAll
    static void start() {
        Path topology = Disk.write(testbed.folder().resolve("topology.json"), Documents.topology("a b c", 0));
        dev = testbed.dev(Jar.plain(), 3, "--topology", topology.toString(), "--no-delay")
                .withRoot(AccessKey.ROOT)
                .start();
        dev.client(0).putBucket("pages", Documents.with(Documents.abd("a"), "\"cache\": true, \"adaptSeconds\": 1"));
        Values.fill(dev.client(0), "pages", OBJECTS, OBJECT_BYTES);
    }

    /** Their copies would count as hits for the next. */
    @AfterEach
    void removeTenants() {
        Client root = dev.client(0);
        for (JsonNode tenant : root.admin("tenants").path("tenants")) {
            root.send("DELETE", "/_/tenants/" + tenant.path("name").asText(), "")
                    .expect(200);
        }
    }

    @Test
    void aFloodCostsAnotherTenantNoHit() {

        double alone = hitRate(1, tenant("alone", "\"bytes\": 300000"), 20_000, skewed(1_000));
        removeTenants();

        AccessKey flooder = tenant("flooder", "\"bytes\": 300000");
        AtomicInteger next = new AtomicInteger();
        CompletableFuture<Double> flood = CompletableFuture.supplyAsync(
                () -> hitRate(1, flooder, 30_000, () -> 1_000 + next.getAndIncrement() % 3_000));
        double flooded = hitRate(1, tenant("flooded", "\"bytes\": 300000"), 20_000, skewed(1_000));

        System.out.printf(
                Locale.ROOT, "alone %.4f, beside a flood %.4f; the flood %.4f%n", alone, flooded, flood.join());
        assertThat(flooded).isGreaterThanOrEqualTo(alone);
    }

    /** The budget buys 4 MB in all, at the default price of memory. */
    @Test
    void aBudgetBeatsAnEvenSplit() {
        double even = meanOfUnlikeSites(tenant("even", "\"bytes\": 2000000"));
        removeTenants();
        double split = meanOfUnlikeSites(tenant("budgeted", "\"budgetUsdPerMonth\": 0.02"));

        System.out.printf(
                Locale.ROOT,
                "even %.3f, by budget %.3f with %d and %d bytes%n",
                even,
                split,
                allocation("b", "budgeted"),
                allocation("c", "budgeted"));
        assertThat(split).isGreaterThan(even);
        assertThat(dev.client(0)
                        .admin("bill")
                        .at("/cache/tenants/budgeted/usdPerMonth")
                        .asDouble())
                .isBetween(0.01, 0.02 + 1e-9);
    }

    @Test
    void theHitRateReturnsToItsTarget() {
        AccessKey key = tenant("steady", "\"targetHitRate\": 0.8");
        SplittableRandom random = new SplittableRandom(1);
        for (int keys : List.of(1_000, 3_000, 2_000)) {
            double rate = settled(() -> hitRate(1, key, 5_000, () -> random.nextInt(keys)));
            System.out.printf(Locale.ROOT, "%d keys: %.3f with %d bytes%n", keys, rate, allocation("b", "steady"));
            assertThat(rate).isCloseTo(0.8, within(0.05));
        }
    }

    private static double meanOfUnlikeSites(AccessKey key) {
        IntSupplier narrow = skewed(300);
        SplittableRandom random = new SplittableRandom(1);
        return settled(() -> {
            CompletableFuture<Double> first = CompletableFuture.supplyAsync(() -> hitRate(1, key, 5_000, narrow));
            return (hitRate(2, key, 5_000, () -> random.nextInt(OBJECTS)) + first.join()) / 2;
        });
    }

    private static double settled(DoubleSupplier round) {
        long start = System.nanoTime();
        double last = 0;
        while (System.nanoTime() - start < PHASE.toNanos()) {
            last = round.getAsDouble();
        }
        return last;
    }

    /** Zipf with exponent 1, the same keys in the same order each time. */
    private static IntSupplier skewed(int keys) {
        SplittableRandom random = new SplittableRandom(2);
        return () -> (int) Math.pow(keys, random.nextDouble());
    }

    private static double hitRate(int site, AccessKey key, int reads, IntSupplier keys) {
        try (Line line = new Line(dev.client(site).port(), key)) {
            return (double) IntStream.range(0, reads)
                            .filter(read -> line.hits("/pages/item-" + keys.getAsInt()))
                            .count()
                    / reads;
        }
    }

    private static long allocation(String site, String tenant) {
        return dev.client(0)
                .admin("cache")
                .at("/sites/" + site + "/tenants/" + tenant + "/allocatedBytes")
                .asLong();
    }

    private static AccessKey tenant(String name, String goal) {
        return dev.client(0).addTenant(name, "{\"grants\": {\"pages\": \"read\"}, \"cache\": {" + goal + "}}");
    }
}
