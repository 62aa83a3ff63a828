package farthing.cli;

import farthing.actors.node.CacheNode;
import farthing.actors.tls.NodeTls;
import farthing.json.TopologyJson;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.security.SecureRandom;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs a cache-only node until it is dismissed or told to stop. */
@Command(name = "cache-node", description = "Run a node that holds a part of its site's cache, and nothing else.")
final class CacheNodeCommand implements Runnable {
    private static final String LOOPBACK = "127.0.0.1";

    @Spec
    private CommandSpec spec;

    @Option(names = "--site", required = true, paramLabel = "NAME", description = "This node's site.")
    private String site;

    @Option(
            names = "--seeds",
            required = true,
            split = ",",
            paramLabel = "HOST:PORT",
            description = "The advertised addresses of that site's storage nodes.")
    private List<String> seeds;

    @Option(
            names = "--bind",
            paramLabel = "HOST:PORT",
            description = "Where to listen for other nodes. Default: a free port on loopback.")
    private @Nullable String bind;

    @Option(
            names = "--advertise",
            paramLabel = "HOST:PORT",
            description = "Where other nodes reach this one. Default: the --bind address.")
    private @Nullable String advertise;

    @Option(
            names = "--id",
            paramLabel = "ID",
            description = "The {id} of a launch command. Such a node exits when it is no longer needed.")
    private @Nullable String id;

    @Option(names = "--trusted-network", description = "Go beyond loopback even without TLS between nodes.")
    private boolean trustedNetwork;

    @Mixin
    private NodeTlsOptions nodeTlsOptions;

    @Override
    public void run() {
        NodeId own = id == null
                ? new NodeId(new SecureRandom().nextLong())
                : NodeId.parse(id)
                        .orElseThrow(() -> new CommandException(
                                "--id must be the hexadecimal {id} that the launch command was given"));
        if (!TopologyJson.SITE_NAME.matcher(site).matches()) {
            throw new CommandException("--site must be the name of a site in the topology");
        }
        Exposure exposure = Exposure.parse(null, bind == null ? LOOPBACK + ":" + freePort() : bind, advertise, seeds);
        NodeTls tls = nodeTlsOptions.read();
        exposure.requireProtection(true, tls != null, trustedNetwork);
        Addresses.requireFree(exposure.bind(), "--bind");
        Member self = new Member(own, site, exposure.advertised());
        try (Service service = new Service(false, false)) {
            CacheNode node = service.host()
                    .startCacheNode(new CacheNode.Settings(self, exposure.seeds(), id != null), exposure.bind(), tls);
            Service.await(CompletableFuture.anyOf(
                    node.joined().toCompletableFuture(), node.end().toCompletableFuture()));
            if (node.joined().toCompletableFuture().isDone()) {
                spec.commandLine().getOut().println("Cache node " + self.id() + " has joined " + site);
            }
            Service.await(node.end()).ifPresent(reason -> {
                throw new CommandException(reason);
            });
        }
    }

    private static int freePort() {
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        } catch (IOException none) {
            throw new CommandException("cannot find a free port (" + none.getMessage() + "); give --bind");
        }
    }
}
