package farthing.cli;

import farthing.actors.node.Node;
import farthing.actors.node.NodeSettings;
import farthing.json.TopologyJson;
import farthing.json.UserText;
import farthing.protocols.node.Address;
import farthing.protocols.topology.Topology;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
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
            description = "Where other nodes reach this one.")
    private String bind;

    @Option(
            names = "--seeds",
            required = true,
            split = ",",
            paramLabel = "HOST:PORT",
            description = "The --bind addresses of all founding nodes, or of any members of the cluster to join.")
    private List<String> seeds;

    @Option(names = "--emulate-wan", description = "Delay messages by the topology's round trips.")
    private boolean emulateWan;

    @Option(names = "--allow-faults", description = "Accept fault rules at /_/faults.")
    private boolean allowFaults;

    @Mixin
    private ConfigOption config;

    @Override
    public Integer call() throws InterruptedException {
        Topology topology = UserFile.parse(topologyFile, UserText.MAX_BYTES, TopologyJson::read);
        topology.site(site);
        Address httpAddress = Loopback.parse("--http", http);
        NodeSettings settings = new NodeSettings(
                topology,
                site,
                data,
                Loopback.parse("--bind", bind),
                seeds.stream().map(seed -> Loopback.parse("--seeds", seed)).toList(),
                config.read());
        if (httpAddress.equals(settings.address())) {
            throw new CommandException("--http and --bind need different ports");
        }
        Loopback.requireFree(httpAddress, "--http");
        Loopback.requireFree(settings.address(), "--bind");
        try (Service service = new Service(emulateWan, allowFaults)) {
            Node node = service.host().start(settings);
            service.serve(node, httpAddress);
            if (Service.awaitReady(node)) {
                Service.warnIfOtherTopology(node, topology);
                spec.commandLine()
                        .getOut()
                        .println("Node " + node.admin().self().id() + " at " + site + " is serving http://"
                                + httpAddress);
            }
            throw new CommandException(Service.await(node.refusal()));
        }
    }
}
