package farthing.cli;

import static java.util.Objects.requireNonNull;

import farthing.actors.node.Node;
import farthing.actors.node.NodeHost;
import farthing.actors.node.NodeSettings;
import farthing.actors.tls.NodeTls;
import farthing.http.auth.Credentials;
import farthing.json.TopologyJson;
import farthing.protocols.node.Address;
import farthing.protocols.topology.Topology;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs one node until it is told to stop. */
@Command(name = "node", description = "Run one node.")
final class NodeCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--topology",
            required = true,
            paramLabel = "FILE",
            description = "Sites, prices and round trips in JSON or HOCON.")
    private String topologyFile;

    @Option(names = "--site", required = true, paramLabel = "NAME", description = "This node's site in the topology.")
    private String site;

    @Option(
            names = "--data",
            required = true,
            paramLabel = "DIR",
            description = "The data folder. An empty one makes a new node.")
    private Path data;

    @Option(
            names = "--http",
            required = true,
            paramLabel = "HOST:PORT",
            description = "Where to serve S3 and the admin routes.")
    private String http;

    @Option(
            names = "--bind",
            required = true,
            paramLabel = "HOST:PORT",
            description = "Where to listen for other nodes.")
    private String bind;

    @Option(
            names = "--advertise",
            paramLabel = "HOST:PORT",
            description = "Where other nodes reach this one. Default: the --bind address.")
    private @Nullable String advertise;

    @Option(
            names = "--seeds",
            required = true,
            split = ",",
            paramLabel = "HOST:PORT",
            description = "The advertised addresses of all founding nodes, or of any members of the cluster to join.")
    private List<String> seeds;

    @Option(names = "--emulate-wan", description = "Delay messages by the topology's round trips.")
    private boolean emulateWan;

    @Option(names = "--allow-faults", description = "Accept fault rules at /_/faults.")
    private boolean allowFaults;

    @Option(
            names = "--trusted-network",
            description = "Go beyond loopback even without root credentials or TLS between nodes.")
    private boolean trustedNetwork;

    @Option(
            names = "--as-new-node",
            paramLabel = "OLD_ID",
            description =
                    "If the data folder is an old copy of this node's, set its files aside and join as a new node.")
    private @Nullable String oldId;

    @Mixin
    private HttpsOptions https;

    @Mixin
    private NodeTlsOptions nodeTlsOptions;

    @Mixin
    private ConfigOption config;

    @Mixin
    private TierOptions tiers;

    @Override
    public Integer call() throws InterruptedException {
        Topology topology = UserFile.parse(topologyFile, TopologyJson::read);
        topology.site(site);
        Exposure exposure = Exposure.parse(http, bind, advertise, seeds);
        Address serving = requireNonNull(exposure.http());
        SSLContext httpTls = https.read();
        NodeTls nodeTls = nodeTlsOptions.read();
        exposure.requireProtection(Credentials.ofRoot(System.getenv()).isPresent(), nodeTls != null, trustedNetwork);
        NodeSettings settings = new NodeSettings(
                topology, site, data, exposure.advertised(), exposure.seeds(), config.read(), tiers.read());
        Addresses.requireFree(serving, "--http");
        Addresses.requireFree(exposure.bind(), "--bind");
        if (oldId != null) {
            NodeHost.retire(data, ClusterCommand.nodeId(oldId));
        }
        try (Service service = new Service(emulateWan, allowFaults)) {
            Node node = service.host().start(settings, exposure.bind(), nodeTls);
            service.serve(node, serving, httpTls);
            if (Service.awaitReady(node)) {
                Service.warnIfOtherTopology(node, topology);
                spec.commandLine()
                        .getOut()
                        .println("Node " + node.admin().self().id() + " at " + site + " is serving " + https.scheme()
                                + serving);
            }
            throw new CommandException(Service.await(node.refusal()));
        }
    }
}
