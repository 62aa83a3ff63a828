package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** How nodes come to be one cluster. */
@SecondLane
class FoundingSuite {
    @RegisterExtension
    final Testbed testbed = new Testbed();

    @Test
    void foundingSurvivesSeedsKilledHalfWay() {
        Cluster cluster = testbed.cluster("{}");
        List<Node> seeds = cluster.prepare("a b c");
        List<Node> early = seeds.subList(0, 2);
        early.forEach(Node::start);
        for (Node seed : early) {
            Await.untilAsserted(
                    seed + " waits for the last seed",
                    () -> seed.client().send("GET", "/_/health", "").expect(503));
        }

        // The last seed listens for some seconds before it accepts the record that the others store at once.
        seeds.get(2).start();
        Await.until(
                "the first seed has stored the founding record",
                () -> Files.exists(seeds.get(0).data().resolve("cluster")));
        seeds.get(2).kill();
        seeds.get(0).kill();
        cluster.start(List.of(seeds.get(0), seeds.get(2)));

        cluster.clients().forEach(client -> assertThat(client.nodes()).hasSize(3));
        seeds.get(0).client().putBucket("first", "{}");
        Values.assertHolds(
                seeds.get(1).client(), "first", Values.fill(seeds.get(2).client(), "first", 3, 100));
    }

    @Test
    void aClusterGrowsFromOneSeedWhichRejoinsItWhenWiped() {
        Cluster cluster = testbed.cluster("{}");
        Node seed = cluster.found("a").get(0);
        seed.client().putBucket("kept", "{}");
        Map<String, byte[]> values = Values.fill(seed.client(), "kept", 20, 1_000);

        cluster.withTopology(Documents.topology("a b c", 10));
        cluster.start(List.of(cluster.add("b"), cluster.add("c")));
        Client joined = cluster.node(2).client();
        assertThat(joined.admin("topology").path("sites").findValuesAsText("name"))
                .containsExactlyInAnyOrder("a", "b", "c");
        joined.send("PUT", "/_/topology", Documents.topology("a b", 20)).expect(409);
        joined.send("PUT", "/_/topology", Documents.topology("a b c d", 20)).expect(200);
        assertThat(seed.client().admin("topology").path("sites")).hasSize(4);
        joined.putBucket("kept", Documents.abd("a b c"));
        cluster.awaitHealed(3);

        String formerId = seed.id();
        cluster.start(List.of(seed.wipe()));

        assertThat(seed.id()).isNotEqualTo(formerId);
        Values.assertHolds(seed.client(), "kept", values);
    }
}
