package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Concurrently;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The meter and the autopilot, on the nine built-in regions with their delays. */
@SecondLane
class AutopilotIT {
    private static final List<String> REGIONS =
            Documents.names("tokyo seoul mumbai frankfurt ireland virginia saopaulo california oregon");
    private static final List<String> EUROPE = Documents.names("frankfurt ireland");
    private static final List<String> ASIA = Documents.names("tokyo seoul");
    private static final String BUCKET = "roaming";
    private static final int KEYS = 20;
    private static final byte[] VALUE = Values.of("value", 10_000);

    @RegisterExtension
    final Testbed testbed = new Testbed();

    private Dev dev;
    private volatile List<String> clients = EUROPE;
    private volatile boolean running = true;
    private final AtomicLong requests = new AtomicLong();

    @Test
    void aBucketFollowsItsClientsAndItsBillFalls() {
        dev = testbed.dev(Jar.light(), REGIONS.size()).start();
        Client admin = at("ireland");
        at("tokyo").putBucket(BUCKET, "{\"adaptSeconds\": 1}");
        Concurrently.forEach(
                IntStream.range(0, KEYS).boxed().toList(),
                key -> at("tokyo").put(BUCKET, "key" + key, VALUE).expect(200));
        requests.set(KEYS);
        testbed.own(() -> running = false);
        CompletableFuture<Void> load = CompletableFuture.runAsync(
                () -> Concurrently.forEach(IntStream.range(0, 10).boxed().toList(), this::work));

        follow(admin, EUROPE, load);
        follow(admin, ASIA, load);
        running = false;
        load.join();

        JsonNode bill = admin.admin("bill");
        JsonNode line = bill.path("buckets").path(BUCKET);
        assertThat(line.path("requests").asLong()).isEqualTo(requests.get());
        assertThat(line.at("/background/moves/crossSiteBytes").asLong()).isGreaterThan((long) KEYS * VALUE.length);
        assertThat(line.path("storedBytes").asLong()).isBetween((long) KEYS * VALUE.length, 7L * KEYS * VALUE.length);
        assertThat(Client.elements(bill.path("links")).stream()
                        .mapToLong(link -> link.path("bytes").asLong())
                        .sum())
                .isEqualTo(line.path("crossSiteBytes").asLong()
                        + bill.at("/cluster/crossSiteBytes").asLong());
        assertThat(command("bill", "--links")).contains(BUCKET, "a month in all", "saopaulo");
        assertThat(command("bucket", "show", BUCKET))
                .contains("moved:", "a latency target is missed", "Holds 20 objects");

        dev.program().close();
        dev.start();
        JsonNode after = at("oregon").admin("bill").path("buckets").path(BUCKET);
        assertThat(after.path("requests")).isEqualTo(line.path("requests"));
        assertThat(after.path("networkUsd").asDouble())
                .isGreaterThanOrEqualTo(line.path("networkUsd").asDouble());
    }

    private void follow(Client admin, List<String> region, CompletableFuture<Void> load) {
        clients = region;
        double before = usdPerRequest(admin, 50);
        Await.untilAsserted("the bucket is in " + region, () -> {
            if (load.isDone()) {
                load.join();
            }
            JsonNode bucket = admin.bucket(BUCKET);
            assertThat(Client.elements(bucket.at("/layout/sites")))
                    .extracting(JsonNode::asText)
                    .containsAll(region);
            assertThat(bucket.path("moving").asBoolean()).as("moving").isFalse();
        });
        double after = usdPerRequest(admin, 200);
        System.out.printf(
                "from %s: $%.3f a million requests, then $%.3f on %s%n",
                region, before * 1e6, after * 1e6, admin.bucket(BUCKET).path("layout"));
        assertThat(after).as("the cost of a request from %s", region).isLessThan(before);
        assertThat(admin.admin("buckets/" + BUCKET + "/workload")
                        .path("clients")
                        .fieldNames())
                .toIterable()
                .isSubsetOf(region);
    }

    /** Without the moves, which are paid for once. */
    private double usdPerRequest(Client admin, int sample) {
        JsonNode first = admin.admin("bill").path("buckets").path(BUCKET);
        long goal = requests.get() + sample;
        Await.until("more requests are made", () -> requests.get() >= goal);
        JsonNode last = admin.admin("bill").path("buckets").path(BUCKET);
        ToDoubleFunction<JsonNode> usd = line -> line.path("networkUsd").asDouble()
                - line.at("/background/moves/networkUsd").asDouble();
        return (usd.applyAsDouble(last) - usd.applyAsDouble(first))
                / (last.path("requests").asLong() - first.path("requests").asLong());
    }

    private void work(int worker) {
        for (int step = worker; running; step++) {
            Client client = at(clients.get(worker % 2));
            String key = "key" + (2 * worker + step % 2);
            (step % 10 == 0 ? client.put(BUCKET, key, VALUE) : client.get(BUCKET, key)).expect(200);
            requests.incrementAndGet();
            Await.pause(Duration.ofMillis(50));
        }
    }

    private String command(String... arguments) {
        List<String> all = new ArrayList<>(List.of(arguments));
        all.addAll(List.of("--endpoint", "http://127.0.0.1:" + at("mumbai").port()));
        Jar.Result result = Jar.light().run(testbed.folder(), all);
        assertThat(result.errors()).isEmpty();
        return result.output();
    }

    private Client at(String site) {
        return dev.client(REGIONS.indexOf(site));
    }
}
