package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The nodes, as one of them sees them. */
@Command(name = "status", description = "List the cluster's nodes, and whether each is up.")
final class StatusCommand implements Runnable {
    @Mixin
    private AdminOptions options;

    @Override
    public void run() {
        JsonNode cluster = options.connect().get("cluster");
        options.print(cluster, out -> print(out, cluster));
    }

    private static void print(PrintWriter out, JsonNode cluster) {
        Table table = new Table("Node", "Site", "Address", "Status", "State", "Voter");
        int up = 0;
        for (JsonNode node : cluster.path("nodes")) {
            String status = node.path("status").asText();
            up += status.equals("up") ? 1 : 0;
            table.row(
                    node.path("id").asText(),
                    node.path("site").asText(),
                    node.path("address").asText(),
                    status,
                    node.path("state").asText(),
                    node.path("voter").asBoolean() ? "yes" : "no");
        }
        table.print(out);
        out.println();
        out.println(up + " of " + cluster.path("nodes").size() + " nodes up, as seen by node "
                + Table.printable(cluster.path("self").asText()) + ".");
    }
}
