package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Authority;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** HTTPS and mutual TLS on real processes. */
@SecondLane
class TlsIT {
    @RegisterExtension
    final Testbed testbed = new Testbed();

    @Test
    void onlyNodesOfTheClustersAuthorityGetIn() throws Exception {
        Authority own = new Authority(testbed.folder().resolve("own"));
        Authority foreign = new Authority(testbed.folder().resolve("foreign"));
        Cluster cluster = testbed.cluster("{}");
        List<Node> members = cluster.prepare("a b");
        members.forEach(
                node -> secure(node, own, own.authorityFile()).withHttps(own).start());

        // The stranger trusts the members, so only their check of its certificate keeps it out.
        Path both = Disk.write(
                testbed.folder().resolve("both.pem"),
                Disk.read(foreign.authorityFile()) + Disk.read(own.authorityFile()));
        Node stranger =
                secure(cluster.add("a"), foreign, both).withSeeds(members).start();
        Node plain = cluster.add("b").withSeeds(members).start();
        members.forEach(Node::awaitReady);

        Client first = members.get(0).client();
        first.putBucket("far", Documents.abd("b"));
        Map<String, byte[]> values = Values.fill(first, "far", 1, 1 << 20);
        members.forEach(node -> Values.assertHolds(node.client(), "far", values));

        awaitLogged(members.get(0), "the certificate 'CN=foreign', issued by 'CN=foreign CA', does not verify");
        awaitLogged(stranger, "it refuses this node's certificate");
        awaitLogged(plain, "it uses TLS, and this node was started without --node-cert");
        for (Node outsider : List.of(stranger, plain)) {
            outsider.client().send("GET", "/_/health", "").expect(503);
        }
        members.forEach(node -> assertThat(node.client().nodes()).hasSize(2));
    }

    private static Node secure(Node node, Authority issuer, Path trusted) {
        return node.withFlag("--node-cert=" + issuer.nodeFile()).withFlag("--node-ca=" + trusted);
    }

    private static void awaitLogged(Node node, String text) {
        Await.untilAsserted(
                node + " explains", () -> assertThat(Disk.read(node.log())).contains(text));
    }
}
