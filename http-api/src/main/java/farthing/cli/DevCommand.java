package farthing.cli;

import farthing.actors.node.Node;
import farthing.actors.node.NodeSettings;
import farthing.actors.node.Tuning;
import farthing.demo.Demo;
import farthing.http.auth.Credentials;
import farthing.protocols.node.Address;
import farthing.protocols.topology.Topology;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs one node for every site, all in this process. */
@Command(
        name = "dev",
        description = "Run every site in one process, with the topology's delays emulated and faults allowed.")
final class DevCommand implements Callable<Integer> {
    private static final String HOST = "127.0.0.1";
    private static final int MAX_PORT = 65_535;

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--topology",
            paramLabel = "FILE",
            description = "Sites, prices and round trips in JSON or HOCON. Default: nine AWS regions.")
    private @Nullable String topologyFile;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where the sites keep their data. Default: ${DEFAULT-VALUE}.")
    private Path data = Path.of("farthing-data");

    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "The first site's port; the others follow. Default: ${DEFAULT-VALUE}.")
    private int port = 9000;

    @Option(names = "--no-delay", description = "Do not emulate the delays between sites.")
    private boolean noDelay;

    @Option(
            names = "--demo",
            description = "Seed three buckets, and send them a gentle load that moves round the world.")
    private boolean demo;

    @Mixin
    private HttpsOptions https;

    @Mixin
    private ConfigOption config;

    @Override
    public Integer call() throws InterruptedException {
        Topology topology = UserFile.topologyOrBuiltIn(topologyFile);
        List<String> sites = topology.siteNames();
        if (port < 1 || port > MAX_PORT - sites.size() + 1) {
            throw new CommandException(
                    "--port must be from 1 to " + (MAX_PORT - sites.size() + 1) + " for " + sites.size() + " sites");
        }
        Tuning tuning = config.read().sharedBy(sites.size());
        if (tuning.cacheNodes() != null) {
            throw new CommandException("cacheNodes is for 'farthing node'; dev starts cache nodes in its own process");
        }
        List<Address> addresses = IntStream.range(0, sites.size())
                .mapToObj(index -> new Address(HOST, port + index))
                .toList();
        addresses.forEach(address -> Addresses.requireFree(address, "--port"));
        SSLContext tls = https.read();
        HeapLimit.applyUnlessGiven();
        try (Service service = new Service(!noDelay, true)) {
            List<Node> nodes = new ArrayList<>();
            for (int index = 0; index < sites.size(); index++) {
                Path folder = data.resolve("node-" + sites.get(index));
                nodes.add(service.host()
                        .startInProcess(new NodeSettings(
                                topology,
                                sites.get(index),
                                folder,
                                addresses.get(index),
                                addresses,
                                tuning,
                                List.of())));
            }
            Table table = new Table("SITE", "URL");
            List<Address> serving = new ArrayList<>();
            for (int index = 0; index < sites.size(); index++) {
                Node node = nodes.get(index);
                boolean ready = Service.awaitReady(node);
                table.row(
                        sites.get(index),
                        ready ? https.scheme() + addresses.get(index) : Service.await(node.refusal()));
                if (ready) {
                    serving.add(addresses.get(index));
                }
            }
            // No port opens before every site is ready, so a script may wait for any one of them.
            for (int index = sites.size() - 1; index >= 0; index--) {
                service.serve(nodes.get(index), addresses.get(index), tls);
            }
            Service.warnIfOtherTopology(nodes.get(0), topology);
            welcome(table, serving.isEmpty() ? addresses : serving);
            if (demo) {
                new Demo(nodes, spec.commandLine().getOut()::println).run();
            }
            Thread.currentThread().join();
        }
        return 0;
    }

    private void welcome(Table sites, List<Address> serving) {
        PrintWriter out = spec.commandLine().getOut();
        String first = https.scheme() + serving.get(0);
        String last = https.scheme() + serving.get(serving.size() - 1);
        String curl = Credentials.ofRoot(System.getenv()).isPresent()
                ? "  curl -u \"$" + Credentials.KEY_VARIABLE + ":$" + Credentials.SECRET_VARIABLE + "\""
                : "  curl";
        if (first.startsWith("https")) {
            curl += " --cacert CA_FILE";
        }
        sites.print(out);
        out.println();
        out.println(
                "Farthing is ready, with its data in " + Table.printable(data.toString()) + ". Ctrl-C stops it. Try:");
        out.println(curl + " -X PUT " + first + "/demo");
        out.println(curl + " -X PUT --data-binary 'hello' " + first + "/demo/greeting");
        out.println(curl + " -i " + last + "/demo/greeting");
        out.println("The console is at " + first + "/_/console");
    }
}
