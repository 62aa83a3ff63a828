package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Metrics, the routes' description, and a restore after total loss, on a cluster that needs keys. */
@SecondLane
class OperatorIT {
    @RegisterExtension
    static final Testbed testbed = new Testbed();

    private static Dev dev;
    private static Client root;
    private static Client alice;

    @BeforeAll
    static void start() {
        dev = testbed.dev("a b c", "{}").withRoot(AccessKey.ROOT).start();
        root = dev.client(0);
        root.send("PUT", "/_/tenants/alice", "{\"grants\": {\"shared\": \"read\"}, \"cache\": {\"bytes\": 100000}}")
                .expect(200);
        JsonNode key =
                root.send("POST", "/_/tenants/alice/keys", "").expect(200).json();
        alice = dev.client(1)
                .as(new AccessKey(
                        key.path("accessKey").asText(), key.path("secretKey").asText()));
        alice.send("PUT", "/own", "").expect(200);
        root.send("PUT", "/_/tenants/bob", "{\"grants\": {\"own\": \"write\"}}").expect(200);
        root.putBucket("shared", Documents.with(Documents.cas("a b c", 2), "\"cache\": true"));
        root.putBucket("evictions", "{\"kind\": \"cache\", \"spillTo\": \"shared\"}");
        root.send("PUT", "/_/cache", "{\"lru\": \"segmented\"}").expect(200);
    }

    @Test
    void metricsCountWhatHappenedAndTakeNoLabelFromARequest() {
        root.put("shared", "private-name", new byte[1_000]).expect(200);
        root.get("shared", "private-name").expect(200);
        root.get("shared", "private-name").expect(200);
        root.get("unknown-name", "key").expect(404);

        String metrics = root.send("GET", "/_/metrics", "").expect(200).text();

        assertThat(metrics).doesNotContain("private-name", "unknown-name");
        assertThat(metrics.lines()
                        .filter(line -> !line.startsWith("#") && !line.endsWith(" 0.0") && !line.endsWith(" 0"))
                        .map(line -> line.substring(0, line.lastIndexOf(' '))))
                .contains(
                        "farthing_request_seconds_count{operation=\"put\"}",
                        "farthing_rounds_total{operation=\"get\"}",
                        "farthing_client_bytes_total{operation=\"put\"}",
                        "farthing_errors_total{code=\"NoSuchBucket\",status=\"404\"}",
                        "farthing_cache_hits_total",
                        "farthing_nodes{site=\"b\",status=\"up\"}",
                        "farthing_network_usd_total{bucket=\"shared\",purpose=\"client\"}",
                        "farthing_stored_bytes{bucket=\"shared\"}",
                        "farthing_disk_free_bytes{tier=\"fast\"}");
        assertThat(metrics)
                .contains("farthing_quorum_failures_total", "farthing_moving_groups", "farthing_repairs_total");
        alice.send("GET", "/_/metrics", "").expect(403);
    }

    @Test
    void everyDescribedReadAnswersWithTheDescribedFields() {
        JsonNode description = root.admin("openapi.json");

        assertThat(description
                        .path("paths")
                        .propertyStream()
                        .filter(path ->
                                path.getValue().at("/get/responses/200/content").has("application/json")))
                .hasSizeGreaterThan(15)
                .allSatisfy(path -> {
                    JsonNode schema = description.at(path.getValue()
                            .at("/get/responses/200/content/application~1json/schema/$ref")
                            .asText()
                            .substring(1));
                    JsonNode answer = root.send(
                                    "GET",
                                    path.getKey().replace("{bucket}", "shared").replace("{tenant}", "alice"),
                                    "")
                            .expect(200)
                            .json();
                    assertThat(answer.fieldNames())
                            .toIterable()
                            .as(path.getKey())
                            .allMatch(schema.path("properties")::has);
                    assertThat(schema.path("required")
                                    .valueStream()
                                    .map(JsonNode::asText)
                                    .filter(name -> !answer.has(name)))
                            .as(path.getKey())
                            .isEmpty();
                });
    }

    @Test
    void settingsAndKeysComeBackAfterTotalLoss() throws IOException {
        Path file = testbed.folder().resolve("settings.json");
        Map<String, byte[]> copies = Values.fill(alice, "own", 5, 1_000);
        assertThat(command("backup", file.toString()).output()).contains("3 buckets and 2 tenants");
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThat(command("restore", file.toString()).errors()).contains("--overwrite");
        JsonNode before = root.admin("backup");

        dev.close();
        dev.start();
        alice.get("own", "item-0").expect(403);
        assertThat(command("restore", file.toString()).errors()).isEmpty();
        assertThat(command("restore", file.toString(), "--overwrite").errors()).isEmpty();

        assertThat(root.admin("backup")).isEqualTo(before);
        copies.forEach((key, value) -> alice.put("own", key, value).expect(200));
        Values.assertHolds(alice, "own", copies);
        alice.put("shared", "key", new byte[1]).expect(403);
    }

    private static Jar.Result command(String... arguments) {
        return Jar.light()
                .withEnvironment(AccessKey.ROOT.asRoot())
                .run(
                        testbed.folder(),
                        Stream.concat(Stream.of(arguments), Stream.of("--endpoint", root.toString()))
                                .toList());
    }
}
