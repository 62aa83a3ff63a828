package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.protocols.layout.Layout;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Words a bucket's measured workload and its autopilot's decisions. */
final class AutopilotReport {
    private AutopilotReport() {}

    static void printMeasured(PrintWriter out, JsonNode measured) {
        out.println();
        out.printf(
                Locale.ROOT,
                "Holds %,d objects, %s in all.%n",
                measured.path("objects").asLong(),
                Amounts.bytes(measured.path("valueBytes").asDouble()));
        if (measured.path("latencyMs").isEmpty()) {
            out.println("No requests in the last round.");
            return;
        }
        out.println("In the last round: " + load(measured) + ".");
        Table table = new Table("Client site", "Share", "GET median ms", "98th", "PUT median ms", "98th");
        for (Map.Entry<String, JsonNode> site : measured.path("latencyMs").properties()) {
            JsonNode times = site.getValue();
            table.row(
                    site.getKey(),
                    percent(measured.path("clients").path(site.getKey()).asDouble()),
                    times.at("/get/p50").asText("-"),
                    times.at("/get/p98").asText("-"),
                    times.at("/put/p50").asText("-"),
                    times.at("/put/p98").asText("-"));
        }
        table.print(out);
    }

    static void printDecisions(PrintWriter out, JsonNode decisions) {
        for (JsonNode decision : decisions) {
            Layout layout = Layouts.of(decision);
            JsonNode workload = decision.path("workload");
            List<String> clients = new ArrayList<>();
            workload.path("clients").fieldNames().forEachRemaining(clients::add);
            out.println();
            Stream.of(
                            decision.path("time").asText() + " "
                                    + decision.path("action").asText() + ": " + Layouts.shortName(layout) + " on "
                                    + String.join(", ", layout.sites()),
                            "  Why   " + decision.path("reason").asText(),
                            "  Load  " + load(workload)
                                    + (clients.isEmpty() ? "" : ", mostly from " + String.join(", ", clients)),
                            "  Cost  from "
                                    + Amounts.usd(
                                            decision.path("usdPerMonthBefore").asDouble()) + " to "
                                    + Amounts.usd(
                                            decision.path("usdPerMonthAfter").asDouble()) + " a month, for a move of "
                                    + Amounts.usd(decision.path("moveUsd").asDouble()))
                    .map(Table::printable)
                    .forEach(out::println);
        }
    }

    private static String load(JsonNode workload) {
        return String.format(
                Locale.ROOT,
                "%,.1f requests a second of %s, %s reads",
                workload.path("requestsPerSecond").asDouble(),
                Amounts.bytes(workload.path("objectBytes").asDouble()),
                percent(workload.path("readRatio").asDouble()));
    }

    private static String percent(double share) {
        return Math.round(100 * share) + "%";
    }
}
