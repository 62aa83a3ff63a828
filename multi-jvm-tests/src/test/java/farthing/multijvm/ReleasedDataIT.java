package farthing.multijvm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data folders that releases have written must open whole. An archive here is never replaced, only joined by others. */
@SecondLane
class ReleasedDataIT {
    private static final Map<String, String> POLICIES = Map.of(
            "copies", "{\"cache\": true, \"slo\": {\"getMs\": 900}}",
            "fragments", Documents.cas("a b c", 2),
            "tuned", "{\"objective\": \"throughput\", \"tolerate\": 0}",
            "eventual", "{\"kind\": \"eventual\", \"attributes\": [\"topic\"]}");
    private static final AccessKey TENANT = new AccessKey("FKRELEASEDDATAFOLDER", "0123456789".repeat(4));
    /** Over one chunk, and yet small in an archive. */
    private static final byte[] LARGE = "a large object ".repeat(100_000).getBytes(UTF_8);

    @RegisterExtension
    final Testbed testbed = new Testbed();

    @ParameterizedTest
    @ValueSource(strings = "format-1.zip")
    void everythingIsThereAndCanBeWrittenAgain(String archive) throws IOException {
        Dev dev = testbed.dev("a b c", "{}").withRoot(AccessKey.ROOT);
        try (ZipInputStream zip = new ZipInputStream(getClass().getResourceAsStream("/releases/" + archive))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Path file = dev.data().resolve(entry.getName());
                Files.createDirectories(file.getParent());
                Files.copy(zip, file);
            }
        }
        Client root = dev.start().client(2);

        for (String bucket : POLICIES.keySet()) {
            assertThat(root.list(bucket)).containsExactly("in-log", "in-table", "large");
            Values.assertHolds(
                    root,
                    bucket,
                    Map.of("in-log", Values.of(bucket, 200), "in-table", Values.of(bucket, 300), "large", LARGE));
            assertThat(root.get(bucket, "in-table").headers().firstValue("x-amz-meta-topic"))
                    .contains("tennis");
            assertThat(root.admin("bill").at("/buckets/" + bucket + "/requests").asInt())
                    .isGreaterThan(7);
            root.put(bucket, "in-table", new byte[1]).expect(200);
            assertThat(root.get(bucket, "in-table").body()).hasSize(1);
        }
        assertThat(root.bucket("copies").at("/policy/slo/getMs").asInt()).isEqualTo(900);
        assertThat(root.send("GET", "/fragments?uploads", "").text()).contains("<Key>unfinished</Key>");
        assertThat(dev.client(0).admin("storage").path("resistance").asInt()).isEqualTo(2);
        root.as(TENANT).get("copies", "in-log").expect(200);
        root.as(TENANT).delete("copies", "in-log").expect(403);
    }

    /** A restart puts the first writes into tables, and a kill leaves the last ones in the log. */
    @Test
    @EnabledIfSystemProperty(named = "archive", matches = ".+")
    void writeAnArchiveOfThisRelease() throws IOException {
        Dev dev = testbed.dev("a b c", "{}").withRoot(AccessKey.ROOT).start();
        Client root = dev.client(0);
        POLICIES.forEach((bucket, policy) -> {
            root.putBucket(bucket, policy);
            root.put(bucket, "in-table", Values.of(bucket, 300), Map.of("x-amz-meta-topic", "tennis"))
                    .expect(200);
            root.put(bucket, "large", LARGE).expect(200);
            root.put(bucket, "deleted", new byte[1]).expect(200);
            root.delete(bucket, "deleted").expect(204);
        });
        root.send("POST", "/fragments/unfinished?uploads", "").expect(200);
        root.send("PUT", "/_/tenants/reader", "{\"grants\": {\"copies\": \"read\"}, \"cache\": {\"bytes\": 100000}}")
                .expect(200);
        root.send("PUT", "/_/tenants/reader/keys/" + TENANT.id(), "{\"secretKey\": \"" + TENANT.secret() + "\"}")
                .expect(200);
        root.send("PUT", "/_/storage", "{\"resistance\": 2}").expect(200);
        root.admin("bill");
        dev.program().close();
        dev.start();
        POLICIES.keySet()
                .forEach(bucket ->
                        root.put(bucket, "in-log", Values.of(bucket, 200)).expect(200));
        Await.until(
                "every site has the last write",
                () -> dev.clients().stream()
                        .allMatch(client -> client.list("eventual").contains("in-log")));
        root.admin("bill");
        dev.program().close();

        try (ZipOutputStream zip = new ZipOutputStream(
                Files.newOutputStream(Path.of(System.getProperty("archive")), StandardOpenOption.CREATE_NEW))) {
            for (File file : Disk.files(dev.data())) {
                // The engines' own logs and settings name the folder, and are made anew at each start.
                if (!file.getName().matches("LOG.*|OPTIONS.*|LOCK|.*\\.(so|jnilib)")) {
                    zip.putNextEntry(
                            new ZipEntry(dev.data().relativize(file.toPath()).toString()));
                    Files.copy(file.toPath(), zip);
                }
            }
        }
    }
}
