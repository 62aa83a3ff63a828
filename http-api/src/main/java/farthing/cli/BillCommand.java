package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the meter has counted, in the whole cluster. */
@Command(name = "bill", description = "Show what each bucket has sent between sites and stores, and what that costs.")
final class BillCommand implements Runnable {
    @Mixin
    private AdminOptions options;

    @Option(names = "--links", description = "Also list the bytes sent between each pair of sites.")
    private boolean withLinks;

    @Override
    public void run() {
        JsonNode bill = options.connect().get("bill");
        options.print(bill, out -> print(out, bill));
    }

    private void print(PrintWriter out, JsonNode bill) {
        Table table = new Table(
                "Bucket",
                "Requests",
                "Sent",
                "Of that, moves",
                "Upkeep",
                "Sync",
                "Network so far",
                "Stored",
                "A month");
        JsonNode cluster = bill.path("cluster");
        double monthly = cluster.path("usdPerMonth").asDouble();
        for (Map.Entry<String, JsonNode> named : bill.path("buckets").properties()) {
            JsonNode line = named.getValue();
            monthly += line.path("usdPerMonth").asDouble();
            table.row(
                    named.getKey(),
                    line.path("requests").asLong(),
                    sent(line),
                    sent(line.at("/background/moves")),
                    sent(line.at("/background/upkeep")),
                    sent(line.at("/background/popularity")),
                    usd(line, "networkUsd"),
                    Amounts.bytes(line.path("storedBytes").asDouble()),
                    usd(line, "usdPerMonth"));
        }
        table.row(
                "(cluster)",
                0,
                sent(cluster),
                Amounts.bytes(0),
                sent(cluster),
                Amounts.bytes(0),
                usd(cluster, "networkUsd"),
                Amounts.bytes(0),
                usd(cluster, "usdPerMonth"));
        table.print(out);
        if (!bill.at("/cache/tenants").isEmpty()) {
            monthly += bill.at("/cache/usdPerMonth").asDouble();
            out.println();
            caches(bill.at("/cache/tenants")).print(out);
        }
        out.println();
        out.println(Amounts.usd(monthly) + " a month in all, at the rate of about the last hour and without moves.");
        for (JsonNode node : bill.path("silentNodes")) {
            out.println("Node " + Table.printable(node.asText()) + " did not answer, so its last known figures count.");
        }
        if (withLinks) {
            Table links = new Table("From", "To", "Sent");
            bill.path("links")
                    .forEach(link -> links.row(
                            link.path("from").asText(),
                            link.path("to").asText(),
                            Amounts.bytes(link.path("bytes").asDouble())));
            out.println();
            links.print(out);
        }
    }

    private static Table caches(JsonNode tenants) {
        Table table = new Table("Cache of", "Allocated", "Used", "Hits", "Misses", "Saved so far", "A month");
        for (Map.Entry<String, JsonNode> named : tenants.properties()) {
            JsonNode line = named.getValue();
            table.row(
                    named.getKey(),
                    Amounts.bytes(line.path("allocatedBytes").asDouble()),
                    Amounts.bytes(line.path("usedBytes").asDouble()),
                    line.path("hits").asLong(),
                    line.path("misses").asLong(),
                    usd(line, "savedUsd"),
                    usd(line, "usdPerMonth"));
        }
        return table;
    }

    private static String sent(JsonNode line) {
        return Amounts.bytes(line.path("crossSiteBytes").asDouble());
    }

    private static String usd(JsonNode line, String field) {
        return Amounts.usd(line.path(field).asDouble());
    }
}
