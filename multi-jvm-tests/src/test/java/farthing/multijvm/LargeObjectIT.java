package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.LargeValue;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Reply;
import farthing.multijvm.harness.Streaming;
import farthing.multijvm.harness.Testbed;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Overwrites, aborts, dropped uploads and a slow download of large objects, during moves and a kill. */
class LargeObjectIT {
    private static final String BUCKET = "large";
    private static final Duration LEASE = Duration.ofSeconds(6);
    private static final int ROUNDS = Integer.getInteger("largeRounds", 1);
    private static final long SLACK_BYTES = 1 << 20;

    @RegisterExtension
    final Testbed testbed = new Testbed();

    private final AtomicBoolean running = new AtomicBoolean(true);
    private final AtomicLong seeds = new AtomicLong();
    private final AtomicLong wholeReads = new AtomicLong();
    private final Set<LargeValue> offered = ConcurrentHashMap.newKeySet();

    @Test
    void objectsStayWholeAndTheirSpaceComesBack() throws IOException {
        Cluster cluster = testbed.cluster(
                "{leaseSeconds: " + LEASE.toSeconds() + ", scrubIntervalSeconds: 5, repairDelaySeconds: 1}");
        cluster.found("a b c");
        Client steady = cluster.node(0).client();
        steady.putBucket(BUCKET, Documents.abd("a b c"));
        long baseline = objectBytes(cluster);
        ExecutorService threads = Executors.newCachedThreadPool();
        testbed.own(() -> running.set(false));
        testbed.own(threads::shutdownNow);

        // It is larger than all the buffers between the replicas and its reader.
        LargeValue old = offer(24 << 20);
        assertThat(new Streaming(steady).put(BUCKET, "slow", old)).isEqualTo(200);
        assertThat(new Streaming(steady).put(BUCKET, "hot", offer(2 << 20))).isEqualTo(200);
        CompletableFuture<Boolean> begun = new CompletableFuture<>();
        CompletableFuture<LargeValue> slow = CompletableFuture.supplyAsync(() -> readSlowly(steady, begun), threads);
        CompletableFuture.anyOf(begun, slow).join();
        assertThat(new Streaming(cluster.node(1).client()).put(BUCKET, "slow", offer(2 << 20)))
                .isEqualTo(200);
        long overwritten = System.nanoTime();
        List<CompletableFuture<Void>> workers = cluster.nodes().stream()
                .map(node -> CompletableFuture.runAsync(
                        () -> work(node.client(), node.client().equals(steady)), threads))
                .toList();

        for (int round = 0; round < ROUNDS; round++) {
            awaitProgress(workers);
            Node victim = cluster.node(1 + round % 2);
            steady.putBucket(BUCKET, Documents.cas("a b c", 1));
            victim.kill();
            awaitProgress(workers);
            cluster.start(List.of(victim));
            steady.putBucket(BUCKET, Documents.abd("a b c"));
            steady.awaitSettled(BUCKET);
        }
        // By now only its lease keeps the slow download's chunks.
        Await.pause(LEASE.multipliedBy(4).minusNanos(System.nanoTime() - overwritten));
        running.set(false);
        workers.forEach(CompletableFuture::join);
        assertThat(slow.join()).isEqualTo(old);

        for (String key : List.of("slow", "hot")) {
            assertThat(offered).contains(new Streaming(cluster.node(2).client()).get(BUCKET, key, () -> {}));
            steady.delete(BUCKET, key).expect(204);
        }
        Await.untilAsserted("the disks are back at their baseline", () -> {
            // Uploads that the kill interrupted stay open until somebody aborts them.
            elements(
                            "UploadId",
                            steady.send("GET", "/" + BUCKET + "?uploads", "").expect(200))
                    .forEach(id -> steady.send("DELETE", "/" + BUCKET + "/hot?uploadId=" + id, ""));
            assertThat(objectBytes(cluster))
                    .isLessThan(baseline + cluster.nodes().size() * SLACK_BYTES);
        });
    }

    private void awaitProgress(List<CompletableFuture<Void>> workers) {
        long goal = wholeReads.get() + 8;
        Await.until("more objects are read", () -> {
            workers.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join);
            return wholeReads.get() >= goal;
        });
    }

    private LargeValue readSlowly(Client client, CompletableFuture<Boolean> begun) {
        try {
            return new Streaming(client).get(BUCKET, "slow", () -> {
                begun.complete(true);
                Await.pause(Duration.ofMillis(running.get() ? 400L * ROUNDS : 0));
            });
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private void work(Client client, boolean mustSucceed) {
        Streaming streaming = new Streaming(client);
        for (int step = 0; running.get(); step++) {
            try {
                switch (step % 4) {
                    case 0 -> require200(streaming.put(BUCKET, "hot", offer(2_500_000)));
                    case 1 -> streaming.dropHalfWay(BUCKET, "hot", new LargeValue(seeds.incrementAndGet(), 4_000_000));
                    case 2 -> multipart(client, offer(1_500_000), true);
                    default -> multipart(client, new LargeValue(seeds.incrementAndGet(), 1_500_000), false);
                }
                assertThat(offered).contains(streaming.get(BUCKET, "hot", () -> {}));
                wholeReads.incrementAndGet();
            } catch (IOException failure) {
                assertThat(mustSucceed)
                        .as("a node that was never killed failed with %s", failure)
                        .isFalse();
            }
            Await.pause(Duration.ofMillis(300));
        }
    }

    private static void multipart(Client client, LargeValue value, boolean completed) throws IOException {
        String object = "/" + BUCKET + "/hot";
        Reply created = client.send("POST", object + "?uploads", "");
        require200(created.status());
        String upload = object + "?uploadId=" + elements("UploadId", created).get(0);
        Reply part = client.send("PUT", upload + "&partNumber=1", value.bytes());
        require200(part.status());
        String parts = "<CompleteMultipartUpload><Part><PartNumber>1</PartNumber><ETag>"
                + part.headers().firstValue("ETag").orElseThrow() + "</ETag></Part></CompleteMultipartUpload>";
        int status = completed
                ? client.send("POST", upload, parts).status()
                : client.send("DELETE", upload, "").status();
        require200(status == 204 ? 200 : status);
    }

    private static void require200(int status) throws IOException {
        assertThat(status).isIn(200, 503, Reply.NOT_CONNECTED, Reply.NO_ANSWER);
        if (status != 200) {
            throw new IOException("status " + status);
        }
    }

    private static List<String> elements(String name, Reply reply) {
        return Pattern.compile("<" + name + ">([^<]+)<")
                .matcher(reply.text())
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private LargeValue offer(long size) {
        LargeValue value = new LargeValue(seeds.incrementAndGet(), size);
        offered.add(value);
        return value;
    }

    private static long objectBytes(Cluster cluster) {
        return cluster.nodes().stream()
                .mapToLong(node -> Disk.bytesIn(node.data().resolve("objects")))
                .sum();
    }
}
