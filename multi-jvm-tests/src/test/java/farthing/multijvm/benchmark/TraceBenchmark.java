package farthing.multijvm.benchmark;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Concurrently;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Reads the keys that {@code -Dtrace=FILE} lists over HTTP, at a site without a replica, through caches of three sizes. */
class TraceBenchmark {
    private static final int OBJECT_BYTES = 10_000;

    @RegisterExtension
    final Testbed testbed = new Testbed();

    @Test
    void hitsAreThoseOfAnLruAndSpareTheirBytes() throws IOException {
        Path file = Path.of(requireNonNull(System.getProperty("trace"), "give -Dtrace=FILE"))
                .toAbsolutePath();
        List<String> trace = Files.readAllLines(file);
        Path topology = Disk.write(testbed.folder().resolve("topology.json"), Documents.topology("a b", 0));
        Dev dev = testbed.dev(Jar.plain(), 2, "--topology", topology.toString(), "--no-delay")
                .start();
        Client reader = dev.client(1);
        reader.putBucket("pages", Documents.with(Documents.abd("a"), "\"cache\": true"));
        Concurrently.forEach(
                Set.copyOf(trace),
                key -> dev.client(0)
                        .put("pages", key, Values.of(key, OBJECT_BYTES))
                        .expect(200));
        double uncached = 0;
        for (int room : List.of(0, 250, 1_000, 4_000)) {
            reader.send("PUT", "/_/cache", "{\"nodeBytes\": 64}").expect(200);
            reader.send("PUT", "/_/cache", "{\"nodeBytes\": " + Math.max(64, room * OBJECT_BYTES) + "}")
                    .expect(200);
            long before = sent(reader);
            long hits = trace.stream()
                    .filter(key -> reader.get("pages", key)
                            .expect(200)
                            .headers()
                            .allValues("X-Cache")
                            .contains("HIT"))
                    .count();
            double bytes = (double) (sent(reader) - before);
            uncached = room == 0 ? bytes : uncached;
            double hitRate = (double) hits / trace.size();
            System.out.printf(
                    Locale.ROOT,
                    "room for %d: %d hits, %.1f%%; %.1f MB between sites, %.1f%% less%n",
                    room,
                    hits,
                    100 * hitRate,
                    bytes / 1e6,
                    100 * (1 - bytes / uncached));
            Jar.Result replay = Jar.light()
                    .run(
                            testbed.folder(),
                            List.of(
                                    "replay",
                                    file.toString(),
                                    "--json",
                                    "--sizes",
                                    Integer.toString(Math.max(1, room))));
            assertThat(hits)
                    .isEqualTo(
                            room == 0
                                    ? 0
                                    : new ObjectMapper()
                                            .readTree(replay.output())
                                            .findValue("hits")
                                            .asLong());
            assertThat(1 - bytes / uncached).isCloseTo(hitRate, within(0.03));
        }
    }

    private static long sent(Client site) {
        return site.admin("bill").at("/buckets/pages/crossSiteBytes").asLong();
    }
}
