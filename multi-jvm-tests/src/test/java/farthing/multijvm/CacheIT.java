package farthing.multijvm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Concurrently;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Reply;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The site cache in {@code dev}, with an origin on loopback. Each test has a site's cache to itself. */
@SecondLane
class CacheIT {
    @RegisterExtension
    static final Testbed testbed = new Testbed();

    private static final AccessKey ROOT = new AccessKey("root", "root-secret");
    private static final byte[] HUGE = Values.of("huge", 9 << 20);
    private static final List<String> asked = new CopyOnWriteArrayList<>();
    private static List<Client> sites;
    private static String origin;

    @BeforeAll
    static void start() throws IOException {
        Path topology = Disk.write(testbed.folder().resolve("topology.json"), Documents.topology("a b c", 4));
        Jar jar =
                Jar.light().withEnvironment(Map.of("FARTHING_ROOT_KEY", "root", "FARTHING_ROOT_SECRET", "root-secret"));
        sites = testbed.dev(jar, 3, "--topology", topology.toString()).start().clients().stream()
                .map(site -> site.as(ROOT))
                .toList();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 64);
        ExecutorService threads = Executors.newFixedThreadPool(8);
        server.setExecutor(threads);
        server.createContext("/", CacheIT::answer);
        server.start();
        testbed.own(() -> {
            server.stop(0);
            threads.shutdownNow();
        });
        origin = "http://127.0.0.1:" + server.getAddress().getPort() + "/files";
    }

    @Test
    void aCachedBucketSendsNoValueOnAHitAndNeverAnOldOne() {
        configure("{\"nodeBytes\": 4000000, \"maxNodes\": 1}");
        Client writer = sites.get(0);
        Client reader = sites.get(2);
        writer.putBucket("photos", Documents.with(Documents.abd("a b"), "\"cache\": true"));
        for (int size : List.of(100_000, 2_000_000, 5_000_000)) {
            byte[] value = Values.of("photo" + size, size);
            writer.put("photos", "k", value).expect(200);
            assertThat(use(reader.get("photos", "k"), value)).isEqualTo("MISS");
            long before = sent(writer);

            assertThat(use(reader.get("photos", "k"), value)).isEqualTo(size < 4_000_000 ? "HIT" : "MISS");
            assertThat(sent(writer) - before > size / 10).isEqualTo(size > 4_000_000);
        }
        writer.delete("photos", "k").expect(204);
        reader.get("photos", "k").expect(404);
        assertThat(writer.admin("bill").at("/cache/tenants/root/savedUsd").asDouble())
                .isPositive();
    }

    @Test
    void anEventualBucketCachesWhatItFetches() {
        configure("{\"nodeBytes\": 4000000, \"maxNodes\": 1}");
        sites.get(0).putBucket("clips", "{\"kind\": \"eventual\", \"tolerate\": 0, \"cache\": true}");
        byte[] value = Values.of("clip", 10_000);
        sites.get(0).put("clips", "k", value).expect(200);
        Await.until(
                "the other site lists the key", () -> sites.get(1).list("clips").contains("k"));

        assertThat(use(sites.get(1).get("clips", "k"), value)).isEqualTo("MISS");
        Reply again = sites.get(1).get("clips", "k");
        assertThat(use(again, value)).isEqualTo("HIT");
        assertThat(again.rounds()).isZero();

        sites.get(0).delete("clips", "k").expect(204);
        Await.untilAsserted(
                "the delete arrives", () -> sites.get(1).get("clips", "k").expect(404));
    }

    @Test
    void aCacheBucketReadsThroughItsOriginOnce() {
        configure("{\"nodeBytes\": 4000000, \"maxNodes\": 1}");
        Client site = sites.get(1);
        sites.get(0).putBucket("web", "{\"kind\": \"cache\", \"origin\": \"" + origin + "\"}");

        Concurrently.forEach(
                IntStream.range(0, 10).boxed().toList(),
                reader -> use(site.get("web", "slow"), "/files/slow".getBytes(UTF_8)));
        for (int round = 0; round < 2; round++) {
            site.get("web", "absent").expect(404);
            site.get("web", "broken").expect(502);
            site.get("web", "outside").expect(502);
            site.get("web", "a%2F..%2F..%2Fsecret").expect(404);
            assertThat(use(site.get("web", "private"), "/files/private".getBytes(UTF_8)))
                    .isEqualTo("MISS");
            assertThat(use(site.get("web", "huge"), HUGE)).isEqualTo("MISS");
            assertThat(use(site.get("web", "moved"), "/files/here".getBytes(UTF_8)))
                    .isEqualTo(round == 0 ? "MISS" : "HIT");
        }

        assertThat(asked)
                .containsOnlyOnce("/files/slow", "/files/here")
                .allMatch(path -> path.matches("/files/[a-z]+"));
        assertThat(Stream.of("absent", "broken", "private"))
                .allMatch(key -> Collections.frequency(asked, "/files/" + key) == 2);
    }

    @Test
    void writesToACacheBucketLastForTheirLifetimes() {
        configure("{\"nodeBytes\": 4000000, \"maxNodes\": 1}");
        Client site = sites.get(0);
        site.putBucket("sessions", "{\"kind\": \"cache\", \"ttlSeconds\": 600, \"allowedSites\": [\"a\", \"b\"]}");
        byte[] value = Values.of("session", 2_000_000);
        site.put("sessions", "long", value).expect(200);
        site.put("sessions", "short", new byte[1], Map.of("x-amz-meta-ttl-seconds", "1"))
                .expect(200);

        Await.untilAsserted(
                "the short one expires", () -> site.get("sessions", "short").expect(404));
        assertThat(use(site.get("sessions", "long"), value)).isEqualTo("HIT");
        sites.get(1).get("sessions", "long").expect(404);
        sites.get(2).put("sessions", "long", new byte[1]).expect(400);
        site.send("POST", "/sessions/long?uploads", "").expect(400);
        site.delete("sessions", "long").expect(204);
        site.get("sessions", "long").expect(404);
        site.send("DELETE", "/sessions", "").expect(204);
    }

    @Test
    void evictionsSpillAndWritesInvalidateThem() {
        configure("{\"nodeBytes\": 10000, \"maxNodes\": 1}");
        Client site = sites.get(0);
        site.putBucket("cold", "{}");
        site.putBucket("hybrid", "{\"kind\": \"cache\", \"spillTo\": \"cold\"}");
        Map<String, byte[]> values = Values.fill(site, "hybrid", 40, 1_000);
        Await.until("the evictions have arrived", () -> site.list("cold").size() >= 30);
        Values.assertHolds(site, "hybrid", values);

        Concurrently.forEach(values.keySet(), key -> {
            for (int version = 0; version < 5; version++) {
                byte[] value = Values.of(key + version, 1_000);
                site.put("hybrid", key, value).expect(200);
                Reply read = site.get("hybrid", key);
                assertThat(read.status() == 404 || Arrays.equals(read.body(), value))
                        .isTrue();
            }
            site.delete("hybrid", key).expect(204);
        });

        values.keySet().forEach(key -> site.get("hybrid", key).expect(404));
        Values.fill(site, "hybrid", 20, 1_000);
        Await.until("more have spilled", () -> site.list("cold").size() >= 10);
        site.send("DELETE", "/hybrid", "").expect(204);
        Await.until("the spills go with their bucket", () -> site.list("cold").isEmpty());
    }

    @Test
    void tenantsShareObjectsButNotGrantsAndAreSizedLive() {
        configure("{\"nodeBytes\": 4000000, \"maxNodes\": 1}");
        Client root = sites.get(2);
        root.putBucket("shared", Documents.with(Documents.abd("a b"), "\"cache\": true, \"adaptSeconds\": 1"));
        Map<String, byte[]> values = Values.fill(root, "shared", 20, 1_000);
        Client ann = tenant(root, "ann", "{\"grants\": {\"shared\": \"read\"}, \"cache\": {\"bytes\": 10000}}");
        Client bob =
                tenant(root, "bob", "{\"grants\": {\"shared\": \"read\"}, \"cache\": {\"budgetUsdPerMonth\": 0.01}}");
        Client eve = tenant(root, "eve", "{\"cache\": {\"bytes\": 10000}}");

        Values.assertHolds(bob, "shared", values);
        values.forEach(
                (key, value) -> assertThat(use(ann.get("shared", key), value)).isEqualTo("HIT"));
        eve.get("shared", "item-0").expect(403);

        JsonNode tenants = root.admin("cache").at("/sites/c/tenants");
        assertThat(List.of("ann/usedBytes", "bob/usedBytes", "ann/sharedHits", "bob/misses"))
                .extracting(field -> tenants.at("/" + field).asInt())
                .containsExactly(10_000, 10_000, 20, 20);
        Await.untilAsserted("the budget buys the working set, and only where it is read", () -> {
            Values.assertHolds(bob, "shared", values);
            JsonNode cache = root.admin("cache");
            assertThat(cache.at("/sites/c/tenants/bob/allocatedBytes").asInt()).isBetween(20_000, 30_000);
            assertThat(cache.at("/sites/a/tenants/bob/allocatedBytes").asInt()).isZero();
        });
        Stream.of("ann", "bob", "eve")
                .forEach(name -> root.send("DELETE", "/_/tenants/" + name, "").expect(200));
    }

    @Test
    void devTakesOnNodesAndKeepsItsEntries() {
        configure("{\"nodeBytes\": 400000, \"maxNodes\": 1}");
        Client site = sites.get(1);
        site.putBucket("growing", "{\"kind\": \"cache\"}");
        Map<String, byte[]> values = Values.fill(site, "growing", 100, 3_000);

        configure("{\"maxNodes\": 3}");

        Await.until(
                "the site has grown",
                () -> site.admin("cache").at("/sites/b/nodes").asInt() > 1);
        Values.assertHolds(site, "growing", values);
        configure("{\"maxNodes\": 1}");
        Values.assertHolds(site, "growing", values);
    }

    private static void configure(String settings) {
        sites.get(0).send("PUT", "/_/cache", settings).expect(200);
        Await.until("no site has more nodes than it may", () -> {
            JsonNode cache = sites.get(0).admin("cache");
            return cache.findValues("nodes").stream()
                    .allMatch(nodes -> nodes.asInt() <= cache.path("maxNodes").asInt());
        });
    }

    private static Client tenant(Client root, String name, String document) {
        return root.as(root.addTenant(name, document));
    }

    private static String use(Reply reply, byte[] expected) {
        assertThat(Arrays.mismatch(reply.expect(200).body(), expected)).isEqualTo(-1);
        return reply.headers().firstValue("X-Cache").orElse("");
    }

    private static long sent(Client site) {
        return site.admin("bill").at("/buckets/photos/crossSiteBytes").asLong();
    }

    private static void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getRawPath();
        asked.add(path);
        String name = path.substring(path.lastIndexOf('/') + 1);
        if (name.equals("slow")) {
            Await.pause(Duration.ofMillis(300));
        }
        exchange.getResponseHeaders().add("Cache-Control", name.equals("private") ? "no-store" : "public");
        exchange.getResponseHeaders().add("Location", name.equals("moved") ? "here" : "/secret");
        byte[] body = name.equals("huge") ? HUGE : path.getBytes(UTF_8);
        exchange.sendResponseHeaders(
                Map.of("absent", 404, "broken", 500, "moved", 302, "outside", 302)
                        .getOrDefault(name, 200),
                body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }
}
