package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Reply;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import farthing.multijvm.harness.Workload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Five sites, with buckets that tolerate the loss of two. */
class SiteFailureIT {
    @RegisterExtension
    static final Testbed testbed = new Testbed();

    private static final List<String> BUCKETS = List.of("copied", "coded");
    private static Cluster cluster;

    @BeforeAll
    static void found() {
        cluster = testbed.cluster("{}");
        Client first = cluster.found("a b c d e").get(0).client();
        first.putBucket("copied", Documents.with(Documents.abd("a b c d e"), "\"tolerate\": 2"));
        first.putBucket("coded", Documents.with(Documents.cas("a b c d e", 1), "\"tolerate\": 2"));
        first.putBucket("striped", Documents.cas("a b c d e", 3));
    }

    @Test
    void clientsRideOutTwoLostSitesAndRecoverFromThree() {
        List<Node> nodes = cluster.nodes();
        Client last = nodes.get(4).client();
        last.putBucket("managed", Documents.abd("a c d", 1, 3));
        last.putBucket("managed", Documents.abd("a c d", 2, 2));
        long epoch = last.awaitSettled("managed").path("epoch").asLong();
        assertThat(epoch).isGreaterThan(1);
        assertManagedBy(nodes.get(0), last);

        Workload wide = testbed.workload(cluster.clients(), "copied", "coded");
        Workload striped = testbed.workload(List.of(nodes.get(3).client(), last), "striped");
        wide.awaitProgress(cluster.clients());
        nodes.get(0).kill();
        wide.awaitProgress(cluster.clients());
        striped.awaitProgress(List.of(last));
        striped.assertLinearizable(cluster.clients());
        assertThat(striped.failures()).isEmpty();
        nodes.get(1).kill();
        wide.awaitProgress(cluster.clients());

        assertManagedBy(nodes.get(2), last);
        assertThat(last.groups("managed")).allMatch(group -> group.path("epoch").asLong() == epoch);
        last.putBucket("managed", Documents.abd("c d e"));
        assertThat(last.awaitSettled("managed").path("epoch").asLong()).isEqualTo(epoch + 2);
        assertThat(wide.failuresAt(cluster.clients())).isEmpty();

        nodes.get(2).kill();
        assertUnavailable(last);
        cluster.start(nodes.subList(0, 3));
        wide.awaitProgress(cluster.clients());
        wide.assertLinearizable(cluster.clients());
    }

    @Test
    void killingEveryNodeLosesNoAcknowledgedWrite() {
        Map<String, byte[]> values = Values.fill(cluster.node(0).client(), "striped", 20, 20_000);
        Workload workload = testbed.workload(cluster.clients(), "copied", "coded", "striped");
        workload.awaitProgress(cluster.clients());
        cluster.nodes().forEach(Node::kill);
        // No later write may cover up a lost one.
        workload.close();

        cluster.start(cluster.nodes());
        workload.assertLinearizable(cluster.clients());
        Values.assertHolds(cluster.node(4).client(), "striped", values);
    }

    private static void assertManagedBy(Node node, Client observer) {
        String id = node.id();
        Await.untilAsserted(
                node + " runs the managers",
                () -> assertThat(observer.groups("managed"))
                        .allMatch(group -> group.path("manager").asText().equals(id)));
    }

    private static void assertUnavailable(Client client) {
        List<CompletableFuture<Reply>> replies = new ArrayList<>();
        Executor ownThread = task -> new Thread(task).start();
        long start = System.nanoTime();
        for (String bucket : BUCKETS) {
            replies.add(CompletableFuture.supplyAsync(() -> client.get(bucket, "key"), ownThread));
            replies.add(CompletableFuture.supplyAsync(() -> client.put(bucket, "key", new byte[1]), ownThread));
        }
        replies.forEach(reply -> reply.join().expect(503));
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isLessThan(Duration.ofSeconds(10));
    }
}
