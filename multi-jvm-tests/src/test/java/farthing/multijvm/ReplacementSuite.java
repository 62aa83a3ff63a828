package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Reply;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import farthing.multijvm.harness.Workload;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A cluster outlives its machines. */
class ReplacementSuite {
    @RegisterExtension
    final Testbed testbed = new Testbed();

    @Test
    void replacingEveryNodeLosesNothing() {
        Cluster cluster = testbed.cluster("{lostAfterSeconds: 3, repairDelaySeconds: 1}");
        List<Node> founders = cluster.found("a b c");
        List<String> foundersIds = founders.stream().map(Node::id).toList();
        Client client = founders.get(1).client();
        client.putBucket("copied", Documents.abd("a b c"));
        client.putBucket("coded", Documents.cas("a b c", 1));
        client.putBucket("planned", "{}");
        client.putBucket("eventual", "{\"kind\": \"eventual\"}");
        Map<String, Map<String, byte[]>> buckets = new TreeMap<>();
        Stream.of("copied", "coded", "planned", "eventual")
                .forEach(bucket -> buckets.put(bucket, Values.fill(client, bucket, 30, 2_000)));
        Workload workload = testbed.workload(List.of(client), "copied", "coded", "planned");

        // The first is drained on the operator's order, and then stops by itself.
        assertThat(remove(client, foundersIds.get(0)).expect(409).text()).contains("last node at a");
        cluster.start(List.of(cluster.add("a")));
        assertThat(remove(client, foundersIds.get(0)).status()).isIn(200, 202);
        founders.get(0).program().awaitExit();
        assertThat(Disk.read(founders.get(0).log())).contains("has been removed from the cluster");
        cluster.awaitHealed(3);
        assertThat(workload.failures()).isEmpty();

        // The second comes back with an empty disk.
        cluster.start(List.of(founders.get(1).wipe()));
        cluster.awaitHealed(3);

        // The third stays dead. The planned bucket goes to a new site, and the pinned ones wait for a node at theirs.
        founders.get(2).wipe();
        cluster.withTopology(Documents.topology("a b c d", 10));
        cluster.start(List.of(cluster.add("d")));
        Await.untilAsserted(
                "the planned bucket has left the lost site",
                () -> assertThat(Client.elements(client.bucket("planned").at("/layout/sites")))
                        .extracting(JsonNode::asText)
                        .containsExactlyInAnyOrder("a", "b", "d"));
        cluster.start(List.of(cluster.add("c")));
        for (String bucket : buckets.keySet()) {
            Await.untilAsserted(
                    bucket + " needs no founder",
                    () -> assertThat(client.groups(bucket).toString()).doesNotContain(foundersIds));
        }
        assertThat(remove(client, foundersIds.get(2)).status()).isIn(200, 202);
        cluster.awaitHealed(3);

        assertThat(client.nodes())
                .extracting(node -> node.path("id").asText())
                .doesNotContainAnyElementsOf(foundersIds);
        client.putBucket("copied", Documents.cas("a b c d", 2));
        client.awaitSettled("copied");
        workload.assertLinearizable(cluster.clients());
        buckets.forEach((bucket, values) -> Values.assertHolds(client, bucket, values));
    }

    private static Reply remove(Client client, String id) {
        return client.send("DELETE", "/_/nodes/" + id, "");
    }
}
