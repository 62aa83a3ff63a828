package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import farthing.multijvm.harness.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A site with three nodes, then two, then one. The managers run there, since it is the first site of the layouts. */
class SharedSiteSuite {
    @RegisterExtension
    final Testbed testbed = new Testbed();

    private static final String BUCKET = "shared";
    private Client client;
    private boolean coded;

    @Test
    void aSiteSpreadsItsGroupsMergesAfterASplitAndLivesOnInOneNode() {
        Cluster cluster = testbed.cluster("{}");
        List<Node> site = new ArrayList<>(cluster.found("a a a b c").subList(0, 3));
        client = cluster.node(3).client();
        client.putBucket(BUCKET, Documents.abd("a b c"));
        Map<String, byte[]> values = Values.fill(client, BUCKET, 30, 1_000);
        for (String id : ids(site)) {
            assertThat(client.groups(BUCKET))
                    .filteredOn(group -> group.at("/nodes/0").asText().equals(id))
                    .hasSize(2);
        }
        Workload workload = testbed.workload(List.of(client), BUCKET);
        awaitManagersOnAllOf(site);

        // A move can finish only after the others have given up on the stopped node and taken over its managers.
        site.get(0).program().signal("STOP");
        assertThat(managersOfAMove()).isSubsetOf(ids(site.subList(1, 3)));
        site.get(0).program().signal("CONT");
        awaitManagersOnAllOf(site);

        Node drained = site.remove(2);
        assertThat(client.send("DELETE", "/_/nodes/" + drained.id(), "").status())
                .isIn(200, 202);
        drained.program().awaitExit();
        Node survivor = site.get(0);
        site.get(1).kill();
        Values.assertHolds(survivor.client(), BUCKET, values);
        assertThat(managersOfAMove()).containsExactly(survivor.id());

        workload.assertLinearizable(cluster.clients());
        assertThat(workload.failures()).isEmpty();
        Values.assertHolds(survivor.client(), BUCKET, values);
    }

    /** One node wakes all of a site's managers, so they run on others only if those are in its Pekko cluster. */
    private void awaitManagersOnAllOf(List<Node> site) {
        List<String> ids = ids(site);
        Await.untilAsserted(
                "the managers spread over " + site,
                () -> assertThat(managersOfAMove()).containsExactlyInAnyOrderElementsOf(ids));
    }

    private Set<String> managersOfAMove() {
        coded = !coded;
        client.putBucket(BUCKET, coded ? Documents.cas("a b c", 1) : Documents.abd("a b c"));
        client.awaitSettled(BUCKET);
        return client.groups(BUCKET).stream()
                .map(group -> group.path("manager").asText())
                .collect(Collectors.toSet());
    }

    private static List<String> ids(List<Node> nodes) {
        return nodes.stream().map(Node::id).toList();
    }
}
