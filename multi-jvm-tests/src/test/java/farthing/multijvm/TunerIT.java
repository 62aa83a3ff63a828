package farthing.multijvm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Concurrently;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.History;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Reply;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The tuner, from clients' requests to the command line. */
@SecondLane
class TunerIT {
    private static final String SITES = "a b c";
    private static final String BUCKET = "mixed";
    private static final String READ = "mostly-read";
    private static final String WRITTEN = "mostly-written";
    private static final int CLIENTS = 6;

    @RegisterExtension
    final Testbed testbed = new Testbed();

    private final History history = new History();
    private final AtomicLong requests = new AtomicLong();
    private volatile boolean running = true;

    @Test
    void aReadKeyAndAWrittenKeyGetTheirOwnQuorumsAndStayLinearizable() {
        Path topology = Disk.write(testbed.folder().resolve("topology.json"), Documents.topology(SITES, 1));
        Dev dev = testbed.dev(Jar.light(), 3, "--topology", topology.toString()).start();
        Client admin = dev.client(0);
        admin.putBucket(
                BUCKET,
                Documents.with(
                        Documents.abd(SITES), "\"objective\": \"throughput\", \"tolerate\": 0, \"adaptSeconds\": 1"));
        List.of(READ, WRITTEN).forEach(key -> request(admin, key, true));
        testbed.own(() -> running = false);
        CompletableFuture<Void> load = CompletableFuture.runAsync(() -> Concurrently.forEach(
                IntStream.range(0, CLIENTS).boxed().toList(),
                client -> work(dev.client(client % 3), client % 2 == 0 ? READ : WRITTEN)));

        Await.untilAsserted("each key has its quorums", () -> {
            if (load.isDone()) {
                load.join();
            }
            JsonNode bucket = admin.bucket(BUCKET);
            assertThat(bucket.at("/overrides/" + READ + "/read").asInt())
                    .as("%s", bucket)
                    .isOne();
            assertThat(bucket.at("/overrides/" + WRITTEN + "/write").asInt())
                    .as("%s", bucket)
                    .isOne();
            assertThat(bucket.path("moving").asBoolean()).as("moving").isFalse();
        });
        // The load goes on while the command runs, so the history covers the new quorums too.
        Jar.Result shown = Jar.light()
                .run(
                        testbed.folder(),
                        List.of(
                                "bucket",
                                "show",
                                BUCKET,
                                "--endpoint",
                                dev.client(2).toString()));
        running = false;
        load.join();

        assertThat(shown.output())
                .containsPattern(READ + " +1 +3 +tuner")
                .containsPattern(WRITTEN + " +3 +1 +tuner")
                .contains("head:", "the analytic oracle prefers other quorums");
        history.assertLinearizable(testbed.folder().resolve("history.jsonl"));
    }

    private void work(Client node, String key) {
        for (int step = 1; running; step++) {
            boolean rare = step % 20 == 0;
            request(node, key, key.equals(WRITTEN) != rare);
            Await.pause(Duration.ofMillis(10));
        }
    }

    private void request(Client node, String key, boolean write) {
        String value = Long.toString(requests.incrementAndGet());
        long start = System.nanoTime();
        Reply reply = (write ? node.put(BUCKET, key, value.getBytes(UTF_8)) : node.get(BUCKET, key)).expect(200);
        history.add(
                write ? "put" : "get", key, write ? value : reply.text(), start, System.nanoTime(), true, node.port());
    }
}
