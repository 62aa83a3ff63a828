package farthing.multijvm.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Testbed;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The experiments of Chiu et al. over HTTP: keys are read uniformly from a cache bucket, and each miss is stored. */
class ElasticCacheBenchmark {
    private static final int KEYS = 64 << 10;
    private static final int CAPACITY = 5_000;

    /** The least that an entry is charged. */
    private static final int ENTRY_BYTES = 64;

    /** With Java's start, a launch takes about 12 s. */
    private static final String SLOW_LAUNCH = """
            cacheNodes.launch: ["sh", "-c", "sleep 9; exec \\"$@\\"", "launch",
                "{java}", "-Xmx128m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-jar", "{jar}",
                "cache-node", "--id", "{id}", "--site", "{site}", "--seeds", "{seeds}"]
            """;

    @RegisterExtension
    final Testbed testbed = new Testbed();

    private final SplittableRandom random = new SplittableRandom(1);
    private final Set<Integer> stored = new HashSet<>();

    @Test
    void elastic() {
        Client site = configured(dev().client(0), CAPACITY, "\"maxNodes\": 64");
        load(site, 220_000, 1_000, KEYS);
        double missRate = load(site, 10_000, 1_000, KEYS);

        System.out.printf(
                Locale.ROOT,
                "elastic: %.3f miss on %d nodes%n",
                missRate,
                entries(site).size());
        assertThat(missRate).isLessThan(0.05);
        try (Line line = new Line(site.port(), request -> {})) {
            assertThat(stored.stream().filter(key -> !line.hits("/data/" + key)).count())
                    .as("entries lost")
                    .isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 4, 8})
    void fixed(int nodes) {
        Client site = configured(dev().client(0), CAPACITY, "\"minNodes\": " + nodes + ", \"maxNodes\": " + nodes);
        load(site, 2 * nodes * CAPACITY, Integer.MAX_VALUE, KEYS);
        double missRate = load(site, 10_000, Integer.MAX_VALUE, KEYS);

        System.out.printf(
                Locale.ROOT,
                "fixed: %.3f miss on %d nodes%n",
                missRate,
                entries(site).size());
        assertThat(missRate).isCloseTo(1 - (double) nodes * CAPACITY / KEYS, within(0.02));
    }

    @Test
    void earlyLaunch() {
        int late = secondsOverCapacity(false);
        int early = secondsOverCapacity(true);

        System.out.println("over capacity for " + late + " s, and with early launch " + early + " s");
        assertThat(late).isPositive().isGreaterThanOrEqualTo(4 * early);
    }

    @Test
    void tinyObjects() {
        int room = 40_000;
        Dev dev = dev();
        Client site = configured(dev.client(0), 1, "\"maxNodes\": 1");
        load(site, 10_000, Integer.MAX_VALUE, Integer.MAX_VALUE);
        Usage usage = new Usage(dev.program().handle());
        long empty = usage.liveHeapMegabytes();
        site.send("PUT", "/_/cache", "{\"nodeBytes\": " + room * ENTRY_BYTES + "}")
                .expect(200);
        load(site, 3 * room, Integer.MAX_VALUE, Integer.MAX_VALUE);
        long bytesAnEntry = (usage.liveHeapMegabytes() - empty) * 1_000_000 / room;

        System.out.println(entries(site) + " entries of one byte take " + bytesAnEntry + " bytes each");
        assertThat(entries(site)).containsExactly(room);
        // The value, the key, the entry and its one holder.
        assertThat(bytesAnEntry).isLessThanOrEqualTo(1 + 10 + 720 + 64);
    }

    /** Real processes at the paper's 50 reads a second, with a fifth of its capacity, keys and launch time. */
    private int secondsOverCapacity(boolean early) {
        try (Cluster cluster = new Cluster(testbed.folder().resolve("early-" + early), Jar.light(), SLOW_LAUNCH)) {
            Node storage = cluster.found("a").get(0);
            try {
                Client site = configured(storage.client(), CAPACITY / 5, "\"maxNodes\": 64, \"earlyLaunch\": " + early);
                int seconds = 0;
                for (int second = 0; second < 200; second++) {
                    load(site, 50, 50, KEYS / 5);
                    seconds += entries(site).stream().anyMatch(count -> count >= CAPACITY / 5) ? 1 : 0;
                }
                return seconds;
            } finally {
                storage.program().handle().descendants().forEach(ProcessHandle::destroyForcibly);
            }
        }
    }

    private Dev dev() {
        Path topology = Disk.write(testbed.folder().resolve("topology.json"), Documents.topology("a", 0));
        return testbed.dev(Jar.plain(), 1, "--topology", topology.toString()).start();
    }

    private static Client configured(Client site, int capacity, String settings) {
        site.send("PUT", "/_/cache", "{\"nodeBytes\": " + capacity * ENTRY_BYTES + ", " + settings + "}")
                .expect(200);
        site.putBucket("data", "{\"kind\": \"cache\"}");
        int least = site.admin("cache").path("minNodes").asInt();
        Await.until("the ring has its first nodes", () -> entries(site).size() == least);
        return site;
    }

    /** Returns the miss rate. */
    private double load(Client site, int reads, int perSecond, int keys) {
        int misses = 0;
        long start = System.nanoTime();
        try (Line line = new Line(site.port(), request -> {})) {
            for (int read = 1; read <= reads; read++) {
                int key = random.nextInt(keys);
                if (!line.hits("/data/" + key)) {
                    line.put("/data/" + key, new byte[1]);
                    stored.add(key);
                    misses++;
                }
                // A late load does not hurry to catch up.
                start = Math.max(start + 1_000_000_000L / perSecond, System.nanoTime() - 50_000_000);
                Await.pause(Duration.ofNanos(start - System.nanoTime()));
            }
        }
        return (double) misses / reads;
    }

    private static List<Integer> entries(Client site) {
        return Client.elements(site.admin("cache").at("/sites/a/ring")).stream()
                .map(node -> node.path("entries").asInt())
                .toList();
    }
}
