package farthing.multijvm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Concurrently;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The dev command as a newcomer meets it: a lone copy of the jar, nine regions and their delays. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@SecondLane
class DevIT {
    @RegisterExtension
    static final Testbed testbed = new Testbed();

    private static final int MIB = 1 << 20;
    private static final List<String> BUCKETS = List.of("copied", "coded");
    private static Dev dev;

    @BeforeAll
    static void start() throws IOException {
        Path copy = Files.createDirectories(testbed.folder()).resolve("copy.jar");
        Files.copy(Jar.plain().file(), copy);
        testbed.own(() -> Files.delete(copy));
        dev = testbed.dev(new Jar(copy, List.of("-XX:TieredStopAtLevel=1")), 9).start();
        dev.client(0).putBucket("copied", Documents.abd("tokyo seoul oregon"));
        dev.client(0).putBucket("coded", Documents.cas("tokyo seoul mumbai frankfurt ireland virginia oregon", 3));
    }

    @Test
    void filesComeBackAtEverySiteAlsoAfterAKill() {
        Map<String, byte[]> files = new TreeMap<>();
        files.put("text", "Grüße, 世界\r\n<a href=\"x\">&amp;</a>\n".repeat(500).getBytes(UTF_8));
        IntStream.of(0, 1, 65_537, MIB).forEach(size -> files.put("binary-" + size, Values.of("binary", size)));
        Concurrently.forEach(
                BUCKETS,
                bucket -> files.forEach(
                        (key, value) -> dev.client(0).put(bucket, key, value).expect(200)));
        assertEverySiteHolds(files);

        dev.program().close();
        dev.withOtherPorts().start();
        assertEverySiteHolds(files);
        dev.client(8).putBucket("after-the-restart", "{}");
    }

    /** It runs first, in an empty store. The log also holds repeated messages, so a restart turns it into tables. */
    @Test
    @Order(1)
    void aCodedBucketTakesSevenThirdsOfItsData() {
        int count = 6;
        Values.fill(dev.client(0), "coded", count, MIB);
        Await.until(
                "every site has its fragments",
                () -> dev.client(0)
                                .admin("bill")
                                .at("/buckets/coded/storedBytes")
                                .asLong()
                        >= 7L * count * MIB / 3);

        dev.program().close();
        dev.start();

        long tables = Disk.files(dev.data()).stream()
                .filter(file -> file.getName().endsWith(".sst"))
                .mapToLong(File::length)
                .sum();
        assertThat(tables / (double) (count * MIB)).isBetween(2.3, 2.45);
    }

    @Test
    void aSettledReadTakesOneRound() {
        Concurrently.forEach(BUCKETS, bucket -> {
            dev.client(0).put(bucket, "settled", new byte[1_000]).expect(200);
            Concurrently.forEach(dev.clients(), site -> {
                site.get(bucket, "settled").expect(200);
                assertThat(site.get(bucket, "settled").expect(200).rounds())
                        .as("rounds of %s at %s", bucket, site)
                        .isEqualTo(1);
            });
        });
    }

    @Test
    void faultRulesCutASiteOffUntilTheyAreLifted() {
        Client tokyo = dev.client(0);
        Client seoul = dev.client(1);
        tokyo.setFaults("{\"from\": \"tokyo\", \"drop\": 1}", "{\"to\": \"tokyo\", \"drop\": 1}");
        try {
            Concurrently.forEach(BUCKETS, bucket -> {
                seoul.put(bucket, "news", "written meanwhile".getBytes(UTF_8)).expect(200);
                tokyo.get(bucket, "news").expect(503);
            });
            assertThat(seoul.nodes())
                    .filteredOn(node -> node.path("status").asText().equals("down"))
                    .extracting(node -> node.path("site").asText())
                    .containsExactly("tokyo");
        } finally {
            tokyo.send("DELETE", "/_/faults", "").expect(200);
        }
        BUCKETS.forEach(bucket ->
                assertThat(tokyo.get(bucket, "news").expect(200).text()).isEqualTo("written meanwhile"));
    }

    private static void assertEverySiteHolds(Map<String, byte[]> files) {
        Concurrently.forEach(
                BUCKETS,
                bucket -> Concurrently.forEach(dev.clients(), site -> Values.assertHolds(site, bucket, files)));
    }
}
