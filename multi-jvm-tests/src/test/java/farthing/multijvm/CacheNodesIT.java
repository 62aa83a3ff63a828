package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Reply;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import farthing.multijvm.harness.Workload;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A site's cache on real processes, launched by the example that the documentation ships. */
class CacheNodesIT {
    private static final Path EXAMPLE = Path.of("..", "docs", "examples", "local-cache-nodes.conf");
    private static final int WRITERS = 3;
    private static final int KEYS_PER_WRITER = 50;

    @RegisterExtension
    final Testbed testbed = new Testbed();

    private final AtomicBoolean loading = new AtomicBoolean(true);
    private final AtomicInteger hits = new AtomicInteger();
    private final Set<ProcessHandle> launched = new HashSet<>();

    @Test
    void aSiteGrowsLosesANodeAndShrinksWithoutAWrongValue() {
        Cluster cluster = testbed.cluster(Disk.read(EXAMPLE));
        Node storage = cluster.found("a").get(0);
        Client site = storage.client();
        testbed.own(() -> Stream.concat(
                        launched.stream(), storage.program().handle().descendants())
                .forEach(ProcessHandle::destroyForcibly));
        site.send("PUT", "/_/cache", "{\"nodeBytes\": 100000, \"maxNodes\": 3, \"idleSeconds\": 3}")
                .expect(200);
        site.putBucket("hot", "{\"kind\": \"cache\"}");
        site.putBucket("kept", "{\"cache\": true}");
        assertThat(ring(site)).hasSize(1);
        ExecutorService threads = Executors.newFixedThreadPool(WRITERS);
        testbed.own(threads::shutdownNow);
        List<CompletableFuture<Void>> writers = IntStream.range(0, WRITERS)
                .mapToObj(writer -> CompletableFuture.runAsync(() -> work(site, writer), threads))
                .toList();
        Workload stored = testbed.workload(List.of(site), "kept");

        awaitThreeNodes(storage);
        ProcessHandle victim = launched.iterator().next();
        victim.destroyForcibly();
        Await.until(
                "another is launched",
                () -> storage.program().handle().children().anyMatch(child -> !launched.contains(child)));
        awaitThreeNodes(storage);

        loading.set(false);
        writers.forEach(CompletableFuture::join);
        Await.until(
                "the idle nodes have gone",
                () -> ring(site).size() == 1 && launched.stream().noneMatch(ProcessHandle::isAlive));
        assertThat(storage.program().handle().descendants()).isEmpty();
        stored.assertLinearizable(List.of(site));
        assertThat(stored.failures()).isEmpty();
        assertThat(site.nodes()).hasSize(1);
        assertThat(Disk.read(storage.log())).doesNotContain("joining its site's cluster again");
    }

    private void awaitThreeNodes(Node storage) {
        Await.untilAsserted(
                "three nodes hold entries",
                () -> assertThat(ring(storage.client()))
                        .hasSize(3)
                        .allMatch(node -> node.path("entries").asInt() > 0));
        storage.program().handle().children().forEach(launched::add);
        int before = hits.get();
        Await.until("they serve", () -> hits.get() > before + 100);
    }

    /** A key has one writer, so a read must give its last value or nothing. */
    private void work(Client site, int writer) {
        SplittableRandom random = new SplittableRandom(writer);
        Map<String, byte[]> last = new HashMap<>();
        for (int step = 0; loading.get(); step++) {
            String key = writer + "-" + random.nextInt(KEYS_PER_WRITER);
            int choice = random.nextInt(20);
            if (choice == 0) {
                last.remove(key);
                site.delete("hot", key).expect(204);
            } else if (choice < 8) {
                last.put(key, Values.of(key + "-" + step, 2_000));
                site.put("hot", key, last.get(key)).expect(200);
            } else {
                Reply read = site.get("hot", key);
                if (read.status() != 404) {
                    assertThat(read.expect(200).body()).as(key).isEqualTo(last.get(key));
                    hits.incrementAndGet();
                }
            }
        }
    }

    private static List<JsonNode> ring(Client site) {
        return Client.elements(site.admin("cache").at("/sites/a/ring"));
    }
}
