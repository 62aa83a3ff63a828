package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Reply;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Popularity between node processes 40 ms apart. Site a has two nodes, so its synchronizer can fail over. */
class PopularityIT {
    private static final String BUCKET = "clips";
    private static final byte[] VALUE = Values.of("clip", 2_000);

    @RegisterExtension
    final Testbed testbed = new Testbed();

    private Cluster cluster;
    private Client b;
    private Client c;

    @Test
    void copiesFollowPopularityThroughLostBroadcastsAPartitionAndAFailover() {
        cluster = testbed.cluster("{}").withTopology(Documents.topology("a b c", 40));
        List<Node> founders = cluster.prepare("a a b c");
        founders.forEach(node -> node.withFlag("--emulate-wan"));
        cluster.start(founders);
        b = cluster.node(2).client();
        c = cluster.node(3).client();
        b.putBucket(BUCKET, """
                {"kind": "eventual", "tolerate": 0, "attributes": ["topic"], "adaptSeconds": 1,
                 "popularity": {"windowSeconds": 600, "threshold": 4}}""");

        aPopularTopicIsCopiedAndAnotherIsNot();
        lostBroadcastsAreRetransmittedOrMadeUpInFull();
        aCutOffSiteGoesOnAndCatchesUp();
        theSynchronizerFailsOver();
    }

    private void aPopularTopicIsCopiedAndAnotherIsNot() {
        // Neither node of the site sees enough reads by itself.
        Await.untilAsserted(
                "both nodes know their synchronizer",
                () -> assertThat(synchronizerAt(0)).isEqualTo(synchronizerAt(1)));
        write(b, "old", "tennis");
        Stream.of(0, 1, 0, 1)
                .forEach(node -> cluster.node(node).client().get(BUCKET, "old").expect(200));
        awaitEverywhere("a", "tennis");

        write(c, "chess", "chess");
        write(c, "new", "wimbledon, tennis");
        Client a = cluster.node(0).client();
        Await.untilAsserted(
                "site a lists both", () -> assertThat(a.list(BUCKET)).contains("new", "chess"));

        assertThat(roundsToRead(a, "new")).isZero();
        assertThat(roundsToRead(a, "chess")).isOne();
        assertThat(roundsToRead(b, "new")).isPositive();
        Await.untilAsserted(
                "the fetched copy is kept",
                () -> assertThat(roundsToRead(b, "new")).isZero());
    }

    private void lostBroadcastsAreRetransmittedOrMadeUpInFull() {
        b.setFaults(drop("b", "c", "PopularityChanges"));
        makePopular(b, "golf");
        Await.untilAsserted(
                "a has the broadcast",
                () -> assertThat(topics(cluster.node(1).client(), "b")).contains("golf"));
        assertThat(topics(c, "b")).doesNotContain("golf");
        b.setFaults();
        awaitEverywhere("b", "golf");
        assertThat(standing(c, "b").path("retransmissions").asInt()).isPositive();
        assertThat(standing(c, "b").path("fullTransfers").asInt()).isZero();

        b.setFaults(drop("b", "c", "PopularityChanges"));
        makePopular(b, "polo");
        Await.untilAsserted(
                "a has the broadcast",
                () -> assertThat(topics(cluster.node(1).client(), "b")).contains("polo"));
        b.setFaults(drop("b", "c", "PopularityResent"));
        awaitEverywhere("b", "polo");
        assertThat(standing(c, "b").path("fullTransfers").asInt()).isOne();
        b.setFaults();
    }

    private void aCutOffSiteGoesOnAndCatchesUp() {
        cluster.clients().forEach(node -> node.setFaults(drop("c", "*", null), drop("*", "c", null)));
        write(b, "both", "first");
        write(c, "both", "last");
        makePopular(c, "judo");
        makePopular(b, "rugby");

        assertThat(roundsToRead(c, "chess")).isZero();
        assertThat(topicOf(c, "both")).isEqualTo("last");
        assertThat(topicOf(b, "both")).isEqualTo("first");
        assertThat(c.list(BUCKET)).contains("judo").doesNotContain("rugby");
        Await.untilAsserted(
                "a has b's news",
                () -> assertThat(topics(cluster.node(0).client(), "b")).contains("rugby"));

        cluster.clients().forEach(Client::setFaults);
        awaitEverywhere("b", "rugby");
        awaitEverywhere("c", "judo");
        Await.untilAsserted(
                "the last writer wins",
                () -> assertThat(cluster.clients()).allSatisfy(node -> {
                    assertThat(topicOf(node, "both")).isEqualTo("last");
                    assertThat(node.list(BUCKET)).contains("judo", "rugby");
                }));
    }

    private void theSynchronizerFailsOver() {
        long epoch = standing(b, "a").path("epoch").asLong();
        cluster.withId(synchronizerAt(0)).kill();
        Node survivor = cluster.running().get(0);
        Await.untilAsserted(
                "the survivor synchronizes",
                () -> assertThat(popularity(survivor.client())
                                .path("synchronizer")
                                .asText())
                        .isEqualTo(survivor.id()));

        makePopular(survivor.client(), "darts");

        awaitEverywhere("a", "darts");
        assertThat(topics(c, "a")).contains("tennis");
        assertThat(standing(c, "a").path("epoch").asLong()).isGreaterThan(epoch);
    }

    private void makePopular(Client site, String topic) {
        write(site, topic, topic);
        IntStream.range(0, 4).forEach(read -> site.get(BUCKET, topic).expect(200));
    }

    private void awaitEverywhere(String site, String topic) {
        Await.untilAsserted(topic + " is known to be popular at " + site + ", and all nodes agree", () -> {
            assertThat(topics(b, site)).contains(topic);
            for (String origin : List.of("a", "b", "c")) {
                assertThat(cluster.clients().stream()
                                .map(node -> List.of(standing(node, origin).path("epoch"), topics(node, origin)))
                                .distinct())
                        .hasSize(1);
            }
        });
    }

    private String synchronizerAt(int node) {
        return popularity(cluster.node(node).client()).path("synchronizer").asText();
    }

    private static void write(Client node, String key, String topic) {
        node.put(BUCKET, key, VALUE, Map.of("x-amz-meta-topic", topic)).expect(200);
    }

    private static int roundsToRead(Client node, String key) {
        Reply reply = node.get(BUCKET, key).expect(200);
        assertThat(reply.body()).isEqualTo(VALUE);
        return reply.rounds();
    }

    private static String topicOf(Client node, String key) {
        return node.send("HEAD", "/" + BUCKET + "/" + key, "")
                .expect(200)
                .headers()
                .firstValue("x-amz-meta-topic")
                .orElseThrow();
    }

    private static List<String> topics(Client node, String site) {
        return Client.elements(standing(node, site).at("/popular/topic")).stream()
                .map(JsonNode::asText)
                .toList();
    }

    private static JsonNode standing(Client node, String site) {
        return popularity(node).path("sites").path(site);
    }

    private static JsonNode popularity(Client node) {
        return node.admin("buckets/" + BUCKET + "/popularity");
    }

    private static String drop(String from, String to, @Nullable String message) {
        return "{\"from\": \"" + from + "\", \"to\": \"" + to + "\", \"drop\": 1"
                + (message == null ? "" : ", \"message\": \"" + message + "\"") + "}";
    }
}
