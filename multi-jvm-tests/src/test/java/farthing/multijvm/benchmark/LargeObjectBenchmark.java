package farthing.multijvm.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.LargeValue;
import farthing.multijvm.harness.Streaming;
import farthing.multijvm.harness.Testbed;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One large object in and out of three nodes with small heaps, and small reads beside it. */
class LargeObjectBenchmark {
    private static final long BYTES = Long.getLong("megabytes", 2_048) << 20;
    private static final Duration PACE = Duration.ofMillis(20);

    private interface Transfer {
        void run() throws IOException;
    }

    @RegisterExtension
    final Testbed bed = new Testbed();

    @ParameterizedTest
    @ValueSource(strings = {"abd", "cas"})
    void inAndOut(String protocol) throws IOException {
        Cluster cluster =
                bed.own(new Cluster(bed.folder().resolve(protocol), Jar.plain().withFlags("-Xmx512m"), "{}"));
        cluster.found("a b c");
        Client first = cluster.node(0).client();
        first.putBucket("large", protocol.equals("abd") ? Documents.abd("a b c") : Documents.cas("a b c", 2));
        first.putBucket("small", Documents.abd("a b c"));
        first.put("small", "key", new byte[1_024]).expect(200);
        Load.run(
                3_000,
                4,
                index -> cluster.node(index % 2).client().get("small", "key").expect(200));
        LargeValue value = new LargeValue(1, BYTES);

        measure(protocol + " idle", first, 0, () -> Await.pause(Duration.ofSeconds(3)));
        for (String state : List.of("cold", "warm")) {
            measure(
                    protocol + " PUT, " + state,
                    first,
                    BYTES,
                    () -> assertThat(new Streaming(first).put("large", state, value))
                            .isEqualTo(200));
        }
        Client second = cluster.node(1).client();
        measure(
                protocol + " GET",
                second,
                BYTES,
                () -> assertThat(new Streaming(second).get("large", "cold", () -> {}))
                        .isEqualTo(value));
        cluster.nodes()
                .forEach(node -> System.out.printf(
                        "%s: peak %d MB, %d MB on disk%n",
                        node,
                        new Usage(node.program().handle()).peakMegabytes(),
                        Disk.bytesIn(node.data()) / 1_000_000));
    }

    private static void measure(String name, Client beside, long bytes, Transfer transfer) throws IOException {
        AtomicBoolean running = new AtomicBoolean(true);
        CompletableFuture<long[]> small = CompletableFuture.supplyAsync(() -> readSmall(beside, running));
        long start = System.nanoTime();
        try {
            transfer.run();
        } finally {
            running.set(false);
        }
        double seconds = Load.secondsSince(start);
        long[] nanos = small.join();
        System.out.printf(
                "%s: %.0f MB/s; small GETs beside it: median %.1f ms, 99th percentile %.1f ms, worst %.1f ms%n",
                name,
                bytes / seconds / 1e6,
                nanos[nanos.length / 2] / 1e6,
                nanos[nanos.length * 99 / 100] / 1e6,
                nanos[nanos.length - 1] / 1e6);
    }

    private static long[] readSmall(Client client, AtomicBoolean running) {
        LongStream.Builder nanos = LongStream.builder();
        while (running.get()) {
            long start = System.nanoTime();
            client.get("small", "key").expect(200);
            nanos.add(System.nanoTime() - start);
            Await.pause(PACE);
        }
        return nanos.build().sorted().toArray();
    }
}
