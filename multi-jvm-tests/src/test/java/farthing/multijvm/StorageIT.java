package farthing.multijvm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Concurrently;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Full disks and damaged files, on three sites in one process. */
@SecondLane
class StorageIT {
    @RegisterExtension
    static final Testbed testbed = new Testbed();

    private static final String CONFIG = "{scrubIntervalSeconds: 1, repairDelaySeconds: 1}";
    private static Dev dev;
    private static Client client;

    @BeforeAll
    static void start() {
        dev = testbed.dev("a b c", CONFIG).start();
        client = dev.client(0);
    }

    @Test
    void aFullDiskRefusesOnlyNewValues() {
        Map<String, Map<String, byte[]>> buckets = new TreeMap<>();
        client.putBucket("copied", Documents.abd("a b c"));
        client.putBucket("coded", Documents.cas("a b c", 2));
        Stream.of("copied", "coded").forEach(bucket -> buckets.put(bucket, Values.fill(client, bucket, 5, 1_000)));

        try {
            restartWith("{diskReserveBytes: " + (1L << 50) + "}");
            buckets.forEach((bucket, values) -> {
                client.put(bucket, "item-0", new byte[10]).expect(507);
                client.put(bucket, "new", new byte[10]).expect(507);
                Values.assertHolds(dev.client(1), bucket, values);
                client.delete(bucket, "item-1").expect(204);
                values.remove("item-1");
            });
        } finally {
            restartWith(CONFIG);
        }

        buckets.forEach((bucket, values) -> {
            assertThat(client.list(bucket)).containsExactlyElementsOf(values.keySet());
            Values.assertHolds(client, bucket, values);
            client.put(bucket, "new", new byte[10]).expect(200);
        });
    }

    @Test
    void aDamagedTableIsFoundAndRebuilt() throws IOException {
        client.putBucket("fragile", Documents.abd("a b c"));
        Map<String, byte[]> values = Values.fill(client, "fragile", 30, 10_000);
        Await.until("site a has every value", () -> Values.countOnDisk(dev.data("a"), values) == values.size());
        // Recovery turns the log into tables.
        restartWith(CONFIG);
        dev.program().close();

        // Nobody reads this key before it is whole again, so only the scrubber can find its damage.
        Map<String, byte[]> unread = Map.of("item-0", values.remove("item-0"));
        List<File> damaged = new ArrayList<>(overwrite(unread.get("item-0")));
        damaged.addAll(overwrite(values.get("item-1")));
        assertThat(Values.countOnDisk(dev.data("a"), unread)).isZero();
        Set<String> tables = contentsOf(damaged);
        dev.start();

        Await.until("the damaged table is replaced", () -> {
            Concurrently.forEach(dev.clients(), site -> Values.assertHolds(site, "fragile", values));
            return Collections.disjoint(tables, contentsOf(damaged)) && Values.countOnDisk(dev.data("a"), unread) == 1;
        });
        client.awaitSettled("fragile");
        values.putAll(unread);
        Await.until("site a has every value", () -> Values.countOnDisk(dev.data("a"), values) == values.size());
        Values.assertHolds(client, "fragile", values);
    }

    @Test
    void lostRecordsAreRebuiltAndNeverTakenForAbsent() throws IOException {
        // With other buckets on the disk, a compaction could put their records in the block that is damaged below.
        dev.program().close();
        Disk.delete(dev.data());
        dev.start();
        client.putBucket("indexed", Documents.cas("a b c", 1));
        Map<String, byte[]> values = Values.fill(client, "indexed", 30, 1_000);
        restartWith(CONFIG);
        dev.program().close();

        // A table names its column, and starts with its first block of records.
        List<File> damaged = Disk.files(dev.data("b")).stream()
                .filter(file -> file.getName().endsWith(".sst")
                        && Disk.bytesAsText(file).contains("records"))
                .toList();
        assertThat(damaged).isNotEmpty();
        for (File table : damaged) {
            flip(table, 8, 16);
        }
        Set<String> tables = contentsOf(damaged);
        dev.start();

        Await.untilAsserted("every group has been rebuilt", () -> {
            Concurrently.forEach(dev.clients(), site -> {
                Values.assertHolds(site, "indexed", values);
                assertThat(site.list("indexed")).containsExactlyElementsOf(values.keySet());
            });
            assertThat(Collections.disjoint(tables, contentsOf(damaged)))
                    .as("the damaged tables are gone")
                    .isTrue();
            // Damage is found a group at a time, and the bucket is at rest between two reports.
            assertThat(client.groups("indexed")).allSatisfy(group -> {
                assertThat(group.path("epoch").asLong()).isGreaterThan(1);
                assertThat(group.path("state").asText()).isEqualTo("stable");
            });
        });

        // Every read now needs site b.
        client.setFaults("{\"to\": \"a\", \"drop\": 1}");
        try {
            Values.assertHolds(dev.client(2), "indexed", values);
        } finally {
            client.setFaults();
        }
    }

    @Test
    void aDamagedOrMissingModelLeavesTheAnalyticOracle() throws IOException {
        String model = """
        {"replicas": 3, "forests": [{"tolerate": 0, "trees": [{"tree": {"write": 3}}]}]}""";
        client.send("PUT", "/_/tuner/model", model).expect(200);
        Await.until("every site has the model", () -> oracles().equals(Set.of("learned")));

        // Any sound copy would be fetched at once, so all three must go.
        dev.program().close();
        flip(dev.data("a").resolve("oracle").toFile(), 3, 1);
        Files.delete(dev.data("b").resolve("oracle"));
        Files.write(dev.data("c").resolve("oracle"), new byte[0]);
        dev.start();

        Await.until("every site is ready", () -> oracles().equals(Set.of("analytic")));
        assertThat(Disk.read(dev.log()).lines().filter(line -> line.contains("The file oracle")))
                .hasSize(3)
                .allMatch(line -> line.contains("WARN") && line.contains("uses the analytic oracle"))
                .anyMatch(line -> line.contains("is damaged"))
                .anyMatch(line -> line.contains("is missing"));

        dev.client(1).send("PUT", "/_/tuner/model", model).expect(200);
        Await.until("every site has the model again", () -> oracles().equals(Set.of("learned")));
        client.send("DELETE", "/_/tuner/model", "").expect(200);
        Await.until("the file is gone", () -> Files.notExists(dev.data("c").resolve("oracle")));
    }

    private static Set<String> oracles() {
        return dev.clients().stream()
                .map(site -> site.admin("tuner").path("oracle").asText())
                .collect(Collectors.toSet());
    }

    /** A salvaged database numbers its files from the start again, so a name alone does not identify a table. */
    private static Set<String> contentsOf(List<File> files) {
        return files.stream().map(Disk::bytesAsText).collect(Collectors.toSet());
    }

    private static void restartWith(String config) {
        dev.program().close();
        Disk.write(testbed.folder().resolve("config.json"), config);
        dev.start();
    }

    /** Flips every bit of a value in the tables at site a, and returns those. */
    private static List<File> overwrite(byte[] value) throws IOException {
        List<File> tables = new ArrayList<>();
        for (File file : Disk.files(dev.data("a"))) {
            int position = Disk.bytesAsText(file).indexOf(new String(value, ISO_8859_1));
            if (position >= 0 && file.getName().endsWith(".sst")) {
                flip(file, position, value.length);
                tables.add(file);
            }
        }
        assertThat(tables).as("tables that hold the value").isNotEmpty();
        return tables;
    }

    private static void flip(File file, int position, int length) throws IOException {
        byte[] bytes = Files.readAllBytes(file.toPath());
        for (int index = position; index < position + length; index++) {
            bytes[index] = (byte) ~bytes[index];
        }
        Files.write(file.toPath(), bytes);
    }
}
