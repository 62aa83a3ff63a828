package farthing.multijvm.benchmark;

import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Three nodes with heaps of 512 MB, under more load, more data and more time. */
class SteadinessBenchmark {
    private static final Duration PHASE = Duration.ofSeconds(8);
    private static final byte[] VALUE = Values.of("value", 1 << 10);

    private record State(double gets, double puts, double listingMs, double idleBytesPerSecond, long peakMegabytes) {}

    private record Flood(
            double goodput, double refusals, double refusalMs, double successMs, double otherTenantsShare) {}

    @RegisterExtension
    final Testbed bed = new Testbed();

    private final SoftAssertions targets = new SoftAssertions();

    private List<Node> nodes;
    private int objects;

    @Test
    void overload() {
        found("{}", true);
        AccessKey modest = nodes.get(0).client().addTenant("modest", "{\"grants\": {\"data\": \"write\"}}");
        flood(64, modest, PHASE.multipliedBy(5));
        flood(640, modest, PHASE);
        List<Flood> floods = Stream.of(64, 640, 64)
                .map(clients -> flood(clients, modest, PHASE))
                .toList();
        floods.forEach(System.out::println);
        targets.assertThat(floods.get(1).goodput())
                .isGreaterThan(0.9 * floods.get(0).goodput());
        targets.assertThat(floods.get(1).otherTenantsShare()).isOne();
        targets.assertThat(floods.get(2).refusals()).isZero();
        targets.assertAll();
    }

    @Test
    void growth() {
        found("{}", false);
        State small = grownTo(100_000, 100);
        State large = grownTo(Integer.getInteger("objects", 1_000_000), 1_000);
        targets.assertThat(large.gets()).as("GETs").isGreaterThan(0.8 * small.gets());
        targets.assertThat(large.puts()).as("PUTs").isGreaterThan(0.8 * small.puts());
        targets.assertThat(large.listingMs()).as("listing").isLessThan(2 * small.listingMs());
        targets.assertThat(large.idleBytesPerSecond()).as("idle traffic").isLessThan(1.2 * small.idleBytesPerSecond());
        nodes.get(2).kill();
        double restartSeconds = Load.run(
                1,
                1,
                once -> nodes.get(2)
                        .start()
                        .awaitReady()
                        .client()
                        .get("data", "1024-1")
                        .expect(200));
        System.out.println("restart: " + restartSeconds + " s");
        targets.assertThat(restartSeconds).as("restart").isLessThan(15);
        targets.assertThat(large.peakMegabytes()).as("memory").isLessThan(1_500);
        targets.assertAll();
    }

    /** Half of the writes overwrite 2,000 keys, and the others make new keys that are deleted again. */
    @Test
    void soak() {
        found("{graceSeconds: 180, storageMemoryBytes: 33554432}", false);
        int minutes = Integer.getInteger("minutes", 15);
        List<long[]> samples = new ArrayList<>();
        AtomicLong fresh = new AtomicLong();
        System.out.println(
                "Minute, then the most of any node: live heap MB, resident MB, threads, open files, disk MB");
        for (int minute = 1; minute <= minutes; minute++) {
            long start = System.nanoTime();
            Load.run(6, 6, client -> {
                try (Line line = line(client)) {
                    while (Load.secondsSince(start) < 60) {
                        String kept =
                                "/data/kept-" + ThreadLocalRandom.current().nextInt(2_000);
                        String passing = "/data/passing-" + fresh.incrementAndGet();
                        line.put(kept, Values.of(passing, 8 << 10));
                        line.get(kept);
                        line.put(passing, VALUE);
                        line.delete(passing);
                        Await.pause(Duration.ofMillis(150));
                    }
                }
            });
            samples.add(new long[] {
                most(Usage::liveHeapMegabytes),
                most(Usage::residentMegabytes),
                most(Usage::threads),
                most(Usage::openFiles),
                nodes.stream()
                                .mapToLong(node -> Disk.bytesIn(node.data()))
                                .max()
                                .orElseThrow()
                        / 1_000_000
            });
            System.out.println(minute + " " + Arrays.toString(samples.get(minute - 1)) + " after " + 4 * fresh.get()
                    + " requests");
        }
        for (int column = 0; column < samples.get(0).length; column++) {
            int figure = column;
            ToLongFunction<List<long[]>> peak = part ->
                    part.stream().mapToLong(sample -> sample[figure]).max().orElseThrow();
            targets.assertThat((double) peak.applyAsLong(samples.subList(2 * minutes / 3, minutes)))
                    .as("figure %d in the last third", figure + 1)
                    .isLessThanOrEqualTo(1.1 * peak.applyAsLong(samples.subList(minutes / 3, 2 * minutes / 3)));
        }
        targets.assertAll();
    }

    private void found(String config, boolean withRoot) {
        Cluster cluster = bed.own(new Cluster(
                bed.folder(),
                Jar.asLaunched().withFlags("-Xmx512m").withEnvironment(withRoot ? AccessKey.ROOT.asRoot() : Map.of()),
                config));
        nodes = cluster.withTopology(Documents.topology("a b c", 0)).prepare("a b c");
        nodes.forEach(node -> node.withClientKey(AccessKey.ROOT));
        cluster.start(nodes);
        nodes.get(0).client().putBucket("data", Documents.abd("a b c"));
    }

    /** All write at one node. A refused client waits for up to the second of Retry-After, as the AWS SDKs would. */
    private Flood flood(int clients, AccessKey other, Duration time) {
        Series successMs = new Series();
        Series refusalMs = new Series();
        Series otherServed = new Series();
        long start = System.nanoTime();
        Load.run(clients + 4, clients + 4, client -> {
            try (Line line = new Line(nodes.get(0).client().port(), client < 4 ? other : AccessKey.ROOT)) {
                while (System.nanoTime() - start < time.toNanos() * 5 / 4) {
                    long sent = System.nanoTime();
                    boolean served =
                            line.tryPut("/data/" + ThreadLocalRandom.current().nextInt(10_000), VALUE);
                    if (System.nanoTime() - start > time.toNanos() / 4) {
                        (served ? successMs : refusalMs).add(1_000 * Load.secondsSince(sent));
                        if (client < 4) {
                            otherServed.add(served ? 1 : 0);
                        }
                    }
                    Await.pause(Duration.ofMillis(
                            served ? 0 : ThreadLocalRandom.current().nextInt(1_000)));
                }
            }
        });
        double seconds = time.toMillis() / 1e3;
        return new Flood(
                successMs.count() / seconds,
                refusalMs.count() / seconds,
                refusalMs.count() == 0 ? 0 : refusalMs.mean(),
                successMs.mean(),
                otherServed.mean());
    }

    private State grownTo(int objectCount, int buckets) {
        Client admin = nodes.get(0).client();
        int existing = admin.admin("buckets").path("buckets").size();
        Load.run(buckets - existing, 8, index -> admin.putBucket("more-" + (existing + index), "{}"));
        Store store = new Store.OverS3(nodes, null);
        Mix gets = new Mix("GET", 1, false, 1 << 10, objectCount);
        Mix puts = new Mix("PUT", 0, false, 1 << 10, objectCount);
        puts.fill(store, objects);
        // The compilers need this again after each fill, which reads nothing.
        new Mix("warm-up", 0.8, false, 1 << 10, objectCount).run(store, Duration.ofSeconds(45));
        objects = objectCount;
        Series getRate = new Series();
        Series putRate = new Series();
        for (int turn = 0; turn < 3; turn++) {
            getRate.add(gets.run(store, Duration.ofSeconds(5)).requestsPerSecond());
            putRate.add(puts.run(store, Duration.ofSeconds(5)).requestsPerSecond());
        }
        System.out.println("GET " + getRate.show("%.0f") + ", PUT " + putRate.show("%.0f"));
        double[] listings = IntStream.range(0, 101)
                .mapToDouble(page -> 1_000
                        * Load.run(
                                1,
                                1,
                                once -> admin.send("GET", "/data?list-type=2&start-after=1024-" + (100 + 7 * page), "")
                                        .expect(200)))
                .sorted()
                .toArray();
        long before = Sockets.bytesBetween(nodes);
        Await.pause(Duration.ofSeconds(21));
        double idle = (Sockets.bytesBetween(nodes) - before) / 21.0;
        long peak = most(Usage::peakMegabytes);

        State state = new State(getRate.mean(), putRate.mean(), listings[50], idle, peak);
        System.out.println(objectCount + " objects, " + buckets + " buckets: " + state);
        return state;
    }

    private Line line(int client) {
        return new Line(nodes.get(client % nodes.size()).client().port(), request -> {});
    }

    private long most(ToLongFunction<Usage> figure) {
        return nodes.stream()
                .map(node -> new Usage(node.program().handle()))
                .mapToLong(figure)
                .max()
                .orElseThrow();
    }
}
