package farthing.multijvm.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Reply;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Requests and moves on the nine regions, with their delays emulated. */
class LatencyBenchmark {
    private static final int SITES = 9;
    private static final int SAMPLES = 21;
    private static final String WORKLOAD =
            "\"workload\": {\"requestsPerSecond\": 200, \"readRatio\": 0.9, \"objectBytes\": 10000, \"objects\": 1000000}";

    @RegisterExtension
    final Testbed bed = new Testbed();

    private record Timed(double endedAt, double millis, int rounds) {}

    @Test
    void requestsAgainstTheirRoundTrips() {
        Dev dev = bed.dev(Jar.plain(), SITES).start();
        List<String> sites = dev.client(0).admin("topology").get("sites").findValuesAsText("name");
        String seven = "tokyo seoul frankfurt ireland virginia california oregon";
        byte[] value = Values.of("value", 10_000);
        Map<String, String> policies =
                Map.of("abd", Documents.abd("tokyo virginia oregon"), "cas", Documents.cas(seven, 3));
        new TreeMap<>(policies).forEach((bucket, policy) -> {
            // The prediction is the sum of the round trips to the planned quorums, and nothing else.
            JsonNode predicted = dev.client(0)
                    .putBucket(bucket, Documents.with(policy, WORKLOAD))
                    .get("predicted")
                    .get("latencyMs");
            Load.run(SITES, SITES, site -> {
                Client client = dev.client(site);
                List<Timed> puts = sample(index -> client.put(bucket, site + "-" + index, value));
                List<Timed> gets = sample(index -> client.get(bucket, site + "-" + index));
                JsonNode floor = predicted.get(sites.get(site));
                System.out.printf(
                        "%s at %-10s GET %s   PUT %s%n",
                        bucket, sites.get(site), against(floor.get("get"), gets), against(floor.get("put"), puts));
            });
        });
    }

    /** An ABD write takes two rounds and a CAS write at least three, which shows the layout that took it. */
    @Test
    void timeUntilTheNewLayoutTakesWrites() {
        Dev dev = bed.dev(Jar.plain(), SITES).start();
        List<String> homes = List.of("tokyo seoul oregon", "saopaulo mumbai ireland", "virginia frankfurt california");
        for (int asker = 0; asker < SITES; asker++) {
            String bucket = "moving" + asker;
            dev.client(0).putBucket(bucket, Documents.abd(homes.get(asker % homes.size())));
            Queue<Timed> puts = new ConcurrentLinkedQueue<>();
            Queue<Timed> gets = new ConcurrentLinkedQueue<>();
            AtomicBoolean going = new AtomicBoolean(true);
            CompletableFuture<?> load = CompletableFuture.runAsync(() -> Load.run(4 * SITES, 4 * SITES, worker -> {
                for (int index = 0; going.get(); index++) {
                    String key = worker + "-" + index % 8;
                    puts.add(timed(() -> dev.client(worker % SITES).put(bucket, key, Values.of(key, 1_000))));
                    gets.add(timed(() -> dev.client(worker % SITES).get(bucket, key)));
                }
            }));
            Await.pause(Duration.ofSeconds(3));
            double askedAt = Load.secondsSince(0);
            dev.client(asker).putBucket(bucket, Documents.cas("frankfurt ireland virginia california oregon", 3));
            dev.client(asker).awaitSettled(bucket);
            double moved = Load.secondsSince(0) - askedAt;
            going.set(false);
            load.join();
            double lastOld = puts.stream()
                    .filter(put -> put.rounds() <= 2)
                    .mapToDouble(Timed::endedAt)
                    .max()
                    .orElseThrow();
            System.out.printf(
                    "asked at site %d: the old layout's last write ended after %.2f s, moved after %.1f s; most rounds: GET %d, PUT %d%n",
                    asker, lastOld - askedAt, moved, mostRounds(gets), mostRounds(puts));
        }
    }

    private static List<Timed> sample(IntFunction<Reply> request) {
        return IntStream.range(0, SAMPLES)
                .mapToObj(index -> timed(() -> request.apply(index)))
                .toList();
    }

    private static Timed timed(Supplier<Reply> request) {
        long start = System.nanoTime();
        Reply reply = request.get().expect(200);
        return new Timed(Load.secondsSince(0), 1_000 * Load.secondsSince(start), reply.rounds());
    }

    private static String against(JsonNode roundTrips, List<Timed> samples) {
        double median = samples.stream().mapToDouble(Timed::millis).sorted().toArray()[samples.size() / 2];
        return "%3.0f %+5.1f ms, rounds %d"
                .formatted(roundTrips.asDouble(), median - roundTrips.asDouble(), mostRounds(samples));
    }

    private static int mostRounds(Collection<Timed> samples) {
        return samples.stream().mapToInt(Timed::rounds).max().orElseThrow();
    }
}
