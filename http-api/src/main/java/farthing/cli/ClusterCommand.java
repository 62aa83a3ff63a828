package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.json.Fields;
import farthing.json.Json;
import farthing.json.TopologyJson;
import farthing.protocols.node.NodeId;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import java.io.PrintWriter;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Changes the cluster's nodes and topology. */
@Command(
        name = "cluster",
        description = "Remove a node, or print or replace the topology.",
        subcommands = {ClusterCommand.RemoveNode.class, ClusterCommand.ShowOrReplaceTopology.class})
final class ClusterCommand {
    private ClusterCommand() {}

    @Command(name = "remove-node", description = "Move everything off a node, alive or dead, and then forget it.")
    static final class RemoveNode implements Runnable {
        @Mixin
        private AdminOptions options;

        @Parameters(paramLabel = "ID", description = "The node, as 'farthing status' lists it.")
        private String givenId;

        @Option(names = "--wait", description = "Wait until the node is forgotten.")
        private boolean wait;

        @Override
        public void run() {
            String id = nodeId(givenId).toString();
            AdminClient client = options.connect();
            boolean draining =
                    !client.delete("nodes/" + id).path("state").asText().equals("removed");
            if (draining && wait) {
                options.waiter()
                        .await(
                                () -> client.get("cluster"),
                                cluster -> !cluster.path("nodes")
                                        .findValuesAsText("id")
                                        .contains(id),
                                cluster -> "Draining node " + id);
            }
            boolean removed = wait || !draining;
            options.print(
                    Json.object().put("id", id).put("state", removed ? "removed" : "draining"),
                    out -> out.println(
                            removed
                                    ? "Removed node " + id + "."
                                    : "Node " + id
                                            + " is draining. Keep it running until 'farthing status' no longer lists it."));
        }
    }

    @Command(
            name = "topology",
            description = "Print the cluster's sites, prices and round trips, or replace them.",
            footer = "%nThe output of --json is a topology file.")
    static final class ShowOrReplaceTopology implements Runnable {
        @Mixin
        private AdminOptions options;

        @Parameters(
                arity = "0..1",
                paramLabel = "FILE",
                description = "The new topology in JSON or HOCON, or - for standard input.")
        private @Nullable String file;

        @Override
        public void run() {
            AdminClient client = options.connect();
            JsonNode answer = file == null
                    ? client.get("topology")
                    : client.put("topology", TopologyJson.write(UserFile.parse(file, TopologyJson::read)));
            options.print(answer, out -> print(out, TopologyJson.read(Fields.of(answer, "the node's answer"))));
        }

        private static void print(PrintWriter out, Topology topology) {
            Table prices = new Table("Site", "Egress $/GB", "Storage $/GB-month", "Egress $/GB to single sites");
            for (Site site : topology.sites()) {
                String special = new TreeMap<>(site.egressUsdPerGbTo())
                        .entrySet().stream()
                                .map(price -> price.getKey() + " " + Amounts.plain(price.getValue()))
                                .collect(Collectors.joining(", "));
                prices.row(
                        site.name(),
                        Amounts.plain(site.egressUsdPerGb()),
                        Amounts.plain(site.storageUsdPerGbMonth()),
                        special);
            }
            prices.print(out);
            out.println();
            List<String> names = topology.siteNames();
            Table trips = new Table(
                    Stream.concat(Stream.of("Round trip ms"), names.stream()).toArray(String[]::new));
            for (String from : names) {
                trips.row(Stream.concat(
                                Stream.of(from),
                                names.stream().map(to -> Amounts.plain(topology.roundTripMs(from, to))))
                        .toArray());
            }
            trips.print(out);
        }
    }

    static NodeId nodeId(String givenId) {
        return NodeId.parse(givenId)
                .orElseThrow(() -> new CommandException(
                        "'" + givenId + "' is not a node's id, which has 16 hex digits; 'farthing status' lists them"));
    }
}
