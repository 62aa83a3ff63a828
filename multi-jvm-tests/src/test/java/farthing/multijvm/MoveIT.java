package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Reply;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import farthing.multijvm.harness.Workload;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Moves, deletions and repair, on six sites in one process. */
@SecondLane
class MoveIT {
    @RegisterExtension
    static final Testbed testbed = new Testbed();

    private static final String SITES = "a b c d e f";
    private static Dev dev;
    private static Client client;

    @BeforeAll
    static void start() {
        dev = testbed.dev(SITES, "{moveBytesPerSecond: 1000000, repairDelaySeconds: 1}")
                .start();
        client = dev.client(0);
    }

    @Test
    void aBucketChangesProtocolQuorumsAndSitesUnderLoad() {
        client.putBucket("roaming", Documents.abd("a b c"));
        Map<String, byte[]> values = Values.fill(client, "roaming", 50, 5_000);
        List<Client> nodes = List.of(client, dev.client(3), dev.client(5));
        Workload workload = testbed.workload(nodes, "roaming");
        String key = workload.keys().get(0);
        String overridden = Documents.with(
                Documents.abd("a b c d e", 2, 4), "\"overrides\": {\"" + key + "\": {\"read\": 4, \"write\": 2}}");

        for (String policy : List.of(
                Documents.cas("a b c d e", 3), Documents.abd("a b c d e", 2, 4), overridden, Documents.abd("d e f"))) {
            workload.awaitProgress(nodes);
            JsonNode wanted = client.putBucket("roaming", policy);
            assertThat(wanted.path("moving").asBoolean()).isTrue();
            assertThat(client.awaitSettled("roaming").path("overrides").has(key))
                    .isEqualTo(policy.equals(overridden));
            assertThat(client.groups("roaming"))
                    .allMatch(group -> group.path("layout").equals(wanted.path("layout")));
        }

        workload.awaitProgress(nodes);
        workload.assertLinearizable(nodes);
        assertThat(workload.failures()).isEmpty();
        Values.assertHolds(client, "roaming", values);
    }

    @Test
    void aChangeDuringAMoveWaitsItsTurn() {
        client.putBucket("queued", Documents.abd("a b c"));
        Map<String, byte[]> values = Values.fill(client, "queued", 120, 15_000);

        client.putBucket("queued", Documents.cas("a b c d e", 3));
        Await.until(
                "every group has begun to move",
                () -> client.groups("queued").stream()
                        .allMatch(group -> group.path("epoch").asLong() > 1));
        assertThat(client.bucket("queued").path("moving").asBoolean()).isTrue();
        client.putBucket("queued", Documents.abd("d e f"));

        // A move takes two epochs, so both ran to their end.
        assertThat(client.awaitSettled("queued").at("/layout/protocol").asText())
                .isEqualTo("abd");
        assertThat(client.groups("queued"))
                .allMatch(group -> group.path("epoch").asLong() == 5);
        Values.assertHolds(client, "queued", values);
    }

    @Test
    void oldCopiesAndDeletedBucketsLeaveTheDisk() {
        client.putBucket("passing", Documents.abd("a b c"));
        Map<String, byte[]> values = Values.fill(client, "passing", 12, 50_000);
        awaitCopies("a", values, values.size());

        client.putBucket("passing", Documents.abd("d e f"));
        client.awaitSettled("passing");
        Documents.names("a b c").forEach(site -> awaitCopies(site, values, 0));

        assertThat(client.send("DELETE", "/passing", "").expect(409).text()).contains("BucketNotEmpty");
        Values.assertHolds(client, "passing", values);
        values.keySet().forEach(key -> client.delete("passing", key).expect(204));
        client.send("DELETE", "/passing", "").expect(204);
        Documents.names(SITES).forEach(site -> awaitCopies(site, values, 0));
    }

    @Test
    void aBucketDeletedAndCreatedAgainIsEmpty() {
        // Site c misses the deletions of both the key and the bucket, and so keeps the old value.
        client.putBucket("reused", Documents.abd("a b c"));
        Client stale = dev.client(2);
        Map<String, byte[]> values = Values.fill(stale, "reused", 1, 1_000);
        awaitCopies("c", values, 1);
        whileCutOff("c", () -> {
            client.delete("reused", "item-0").expect(204);
            client.send("DELETE", "/reused", "").expect(204);
            assertThat(client.get("reused", "item-0").expect(404).text()).contains("NoSuchBucket");
            client.putBucket("reused", Documents.abd("a b c"));
        });

        for (Client site : List.of(stale, client)) {
            assertThat(site.get("reused", "item-0").expect(404).text()).contains("NoSuchKey");
            assertThat(site.list("reused")).isEmpty();
        }
    }

    @Test
    void aWriteThatRacesADeletionIsKeptOrRefused() {
        for (int delayMillis = 0; delayMillis < 200; delayMillis += 25) {
            String bucket = "race-" + delayMillis;
            client.putBucket(bucket, Documents.cas("a b c d", 2));
            CompletableFuture<Reply> deletion =
                    CompletableFuture.supplyAsync(() -> client.send("DELETE", "/" + bucket, ""));
            Await.pause(Duration.ofMillis(delayMillis));
            Reply put = dev.client(5).put(bucket, "late", new byte[1]);

            if (deletion.join().status() == 204) {
                put.expect(404);
            } else {
                deletion.join().expect(409);
                put.expect(200);
                assertThat(client.list(bucket)).containsExactly("late");
            }
        }
    }

    @Test
    void aReplicaThatMissedWritesCatchesUpWithoutBeingRead() {
        client.putBucket("missed", Documents.abd("a b c"));
        Map<String, byte[]> values = new TreeMap<>();
        whileCutOff("c", () -> {
            values.putAll(Values.fill(client, "missed", 20, 1_000));
            assertThat(Values.countOnDisk(dev.data("c"), values)).isZero();
        });
        awaitCopies("c", values, values.size());
    }

    private static void whileCutOff(String site, Runnable work) {
        client.setFaults("{\"to\": \"" + site + "\", \"drop\": 1}", "{\"from\": \"" + site + "\", \"drop\": 1}");
        try {
            work.run();
        } finally {
            client.setFaults();
        }
    }

    private static void awaitCopies(String site, Map<String, byte[]> values, int count) {
        Await.untilAsserted(
                "the disk at " + site + " holds " + count + " values",
                () -> assertThat(Values.countOnDisk(dev.data(site), values)).isEqualTo(count));
    }
}
