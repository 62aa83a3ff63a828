package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Concurrently;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Reply;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import farthing.multijvm.harness.Workload;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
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
        cluster = testbed.cluster("{moveBytesPerSecond: 200000}");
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

    @Test
    void movesGoOnWhenTheirManagerIsKilledHalfWay() {
        Client client = cluster.node(4).client();
        client.putBucket("roaming", Documents.abd("a b c"));
        client.putBucket("staying", Documents.abd("a b c"));
        Node manager = cluster.node(0);
        Map<String, byte[]> values = Values.fill(manager.client(), "roaming", 60, 8_000);
        Values.fill(manager.client(), "staying", 1, 100);
        List<Client> survivors = cluster.clients().subList(2, 5);
        Workload workload = testbed.workload(survivors, "roaming");

        client.putBucket("roaming", Documents.cas("a b c d e", 3));
        String id = manager.id();
        Await.until(
                "the sweep is under way",
                () -> client.groups("roaming").stream()
                        .anyMatch(group -> group.path("state").asText().equals("moving")
                                && group.path("manager").asText().equals(id)));
        manager.kill();
        client.delete("staying", "item-0").expect(204);
        client.awaitSettled("roaming");
        assertThat(client.groups("roaming"))
                .anyMatch(group -> !group.path("manager").asText().equals(id));
        for (String policy : List.of(Documents.abd("a b c d e", 2, 4), Documents.abd("c d e"))) {
            client.putBucket("roaming", policy);
            client.awaitSettled("roaming");
        }

        cluster.start(List.of(manager));
        workload.assertLinearizable(cluster.clients());
        assertThat(workload.failures()).isEmpty();
        Values.assertHolds(manager.client(), "roaming", values);

        // The key that was deleted meanwhile stays deleted, even once the returned site holds the only copy.
        client.putBucket("staying", Documents.abd("a"));
        client.awaitSettled("staying");
        manager.client().get("staying", "item-0").expect(404);
        assertThat(manager.client().list("staying")).isEmpty();
    }

    @Test
    void sigtermFinishesRequestsInFlight() {
        Node closing = cluster.node(0);
        Node slow = cluster.node(1);
        closing.client().putBucket("closing", Documents.abd("a b", 1, 2));
        Map<String, byte[]> values = Map.of("last", Values.of("last words", 1_000));
        // The value reaches site b, and its answer is still on the way when the signal comes.
        slow.client().setFaults("{\"to\": \"a\", \"delayMs\": 1500}");
        CompletableFuture<Reply> put =
                CompletableFuture.supplyAsync(() -> closing.client().put("closing", "last", values.get("last")));
        Await.until("the write is under way", () -> Values.countOnDisk(slow.data(), values) == 1);

        assertThat(put).isNotDone();
        closing.terminate();
        slow.client().setFaults();
        cluster.start(List.of(closing));

        put.join().expect(200);
        Values.assertHolds(slow.client(), "closing", values);
    }

    private static void assertManagedBy(Node node, Client observer) {
        String id = node.id();
        Await.untilAsserted(
                node + " runs the managers",
                () -> assertThat(observer.groups("managed"))
                        .allMatch(group -> group.path("manager").asText().equals(id)));
    }

    private static void assertUnavailable(Client client) {
        long start = System.nanoTime();
        Concurrently.forEach(
                BUCKETS,
                bucket -> Concurrently.forEach(
                        List.of("GET", "PUT"),
                        method -> client.send(method, "/" + bucket + "/key", "").expect(503)));
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isLessThan(Duration.ofSeconds(10));
    }
}
