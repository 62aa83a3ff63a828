package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.LargeValue;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.DoublePredicate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Eventual buckets on four sites: copies, large objects, moves, healing and steering. */
@SecondLane
class EventualIT {
    @RegisterExtension
    static final Testbed TESTBED = new Testbed();

    private static final int SIZE = 100_000;
    private static Dev dev;

    @BeforeAll
    static void start() {
        dev = TESTBED.dev("a b c d", "{}").start();
    }

    @Test
    void unreadCopiesGoAndTheDurableOnesStay() {
        create("idle", "\"extraReplicas\": 1, \"idleSeconds\": 3");
        Map<String, byte[]> values = Values.fill(dev.client(0), "idle", 5, SIZE);
        awaitCopies("idle", 5 * 4);

        awaitCopies("idle", 5 * 2);
        Values.assertHolds(dev.client(3), "idle", values);
    }

    @Test
    void aWriteIsAcknowledgedOnlyWithItsCopiesAndOutlivesItsSite() {
        create("durable", "\"tolerate\": 1");
        byte[] value = Values.of("kept", 100);
        assertThat(dev.client(0).put("durable", "kept", value).expect(200).rounds())
                .isOne();
        dev.client(0).setFaults("{\"from\": \"a\", \"to\": \"*\", \"drop\": 1}");
        try {
            assertThat(dev.client(3).get("durable", "kept").expect(200).body()).isEqualTo(value);
            dev.client(0).put("durable", "alone", value).expect(503);
        } finally {
            dev.client(0).setFaults();
        }
    }

    @Test
    void largeAndMultipartObjectsAreReadAnywhereAndLeaveNothingBehind() {
        create("large", "\"tolerate\": 1");
        byte[] value = new LargeValue(1, 3_000_000).bytes();
        dev.client(0).put("large", "plain", value).expect(200);
        String upload = "/large/parts?uploadId="
                + between(
                        dev.client(1)
                                .send("POST", "/large/parts?uploads", "")
                                .expect(200)
                                .text(),
                        "UploadId");
        String etag = dev.client(2)
                .send("PUT", upload + "&partNumber=1", value)
                .expect(200)
                .headers()
                .firstValue("ETag")
                .orElseThrow();
        dev.client(3)
                .send(
                        "POST",
                        upload,
                        "<CompleteMultipartUpload><Part><PartNumber>1</PartNumber><ETag>" + etag
                                + "</ETag></Part></CompleteMultipartUpload>")
                .expect(200);

        dev.clients().forEach(site -> Values.assertHolds(site, "large", Map.of("plain", value, "parts", value)));
        assertThat(dev.client(2).get("large", "plain").rounds()).isZero();

        dev.client(1).delete("large", "plain").expect(204);
        dev.client(0).delete("large", "parts").expect(204);
        Await.untilAsserted(
                "the deletes are everywhere",
                () -> dev.clients()
                        .forEach(site -> assertThat(site.list("large")).isEmpty()));
        dev.client(2).send("DELETE", "/large", "").expect(204);
    }

    @Test
    void dataMovesIntoTheAllowedSitesAndStaysThere() {
        create("fenced", "\"tolerate\": 0, \"allowedSites\": [\"a\", \"b\"]");
        Map<String, byte[]> values = Values.fill(dev.client(3), "fenced", 12, SIZE);
        awaitCopies("fenced", 12);

        create("fenced", "\"tolerate\": 1, \"allowedSites\": [\"b\", \"c\", \"d\"]");
        assertThat(dev.client(0).awaitSettled("fenced").path("layout").toString())
                .isEqualTo("{\"protocol\":\"eventual\",\"sites\":[\"b\",\"c\",\"d\"],\"copies\":2}");
        awaitCopies("fenced", 12 * 2);
        Values.assertHolds(dev.client(0), "fenced", values);
        assertThat(values.keySet())
                .allMatch(key -> dev.client(0).get("fenced", key).rounds() > 0);
        assertThat(dev.client(0)
                        .send("PUT", "/_/buckets/fenced", "{}")
                        .expect(400)
                        .text())
                .contains("kind is fixed");
    }

    @Test
    void aLatencyTargetRaisesTheExtraCopiesAndABudgetLowersThem() {
        String steered =
                "\"tolerate\": 0, \"adaptSeconds\": 1, \"attributes\": [\"topic\"], \"slo\": {\"getMeanMs\": 0.1}";
        create("steered", steered);
        loadUntil("the extra copies rise", extra -> extra >= 0.15);
        create("steered", steered + ", \"budgetUsdPerMonth\": 0");
        loadUntil("the extra copies fall", extra -> extra == 0);

        assertThat(dev.client(0)
                        .admin("bill")
                        .at("/buckets/steered/background/popularity/crossSiteBytes")
                        .asLong())
                .isPositive();
        assertThat(Jar.light()
                        .run(
                                TESTBED.folder(),
                                List.of(
                                        "bucket",
                                        "show",
                                        "steered",
                                        "--endpoint",
                                        dev.client(1).toString()))
                        .output())
                .contains("Eventual; each object at 1 or more of 4 sites", "0% chance of a copy", "topic=tennis");
    }

    private static void loadUntil(String goal, DoublePredicate extraReplicas) {
        Await.until(goal, () -> {
            String key = UUID.randomUUID().toString();
            dev.client(0)
                    .put("steered", key, Values.of(key, 1_000), Map.of("x-amz-meta-topic", "tennis"))
                    .expect(200);
            dev.client(1).get("steered", key).expect(200);
            return extraReplicas.test(
                    dev.client(2).bucket("steered").path("extraReplicas").asDouble());
        });
    }

    private static void create(String bucket, String fields) {
        dev.client(0).putBucket(bucket, "{\"kind\": \"eventual\", " + fields + "}");
    }

    private static void awaitCopies(String bucket, long copies) {
        Await.untilAsserted(
                bucket + " has " + copies + " copies",
                () -> assertThat(dev.client(0)
                                        .admin("bill")
                                        .at("/buckets/" + bucket + "/storedBytes")
                                        .asLong()
                                / SIZE)
                        .isEqualTo(copies));
    }

    private static String between(String xml, String element) {
        return xml.substring(
                xml.indexOf("<" + element + ">") + element.length() + 2, xml.indexOf("</" + element + ">"));
    }
}
