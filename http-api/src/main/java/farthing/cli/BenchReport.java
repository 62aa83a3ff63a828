package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.json.Json;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Words the report of a run. */
final class BenchReport {
    private BenchReport() {}

    static void print(PrintWriter out, JsonNode report) {
        String loop = report.has("rate")
                ? "Open loop at " + Json.number(report.path("rate").asDouble()).asText() + " requests a second"
                : "Closed loop of " + report.path("clients").asInt() + " clients";
        out.printf(
                Locale.ROOT,
                "%s: %,d requests in %.1f s, %,d failed, %,.1f answered a second.%n%n",
                loop,
                report.path("requests").asLong(),
                report.path("seconds").asDouble(),
                report.path("failed").asLong(),
                report.path("requestsPerSecond").asDouble());
        printLatencies(out, report);
        if (!report.path("errors").isEmpty()) {
            Table errors = new Table("Error", "Requests", "Example");
            report.path("errors")
                    .properties()
                    .forEach(error -> errors.row(
                            error.getKey(),
                            error.getValue().path("requests").asLong(),
                            error.getValue().path("example").asText()));
            out.println();
            errors.print(out);
        }
        if (report.has("cost")) {
            printCost(out, report.path("cost"));
        }
        for (JsonNode note : report.path("notes")) {
            out.println();
            out.println(Table.printable(note.asText()));
        }
    }

    private static void printLatencies(PrintWriter out, JsonNode report) {
        Table table = new Table(
                "Site", "Request", "Count", "Failed", "Rounds", "Mean ms", "p50", "p90", "p98", "p99", "p99.9", "Max");
        report.path("sites").properties().forEach(site -> addRows(table, site.getKey(), site.getValue()));
        if (report.path("sites").size() > 1) {
            addRows(table, "(all)", report.path("total"));
        }
        table.print(out);
        long absent = report.at("/total/get/absent").asLong();
        if (absent > 0) {
            out.printf(Locale.ROOT, "%nGETs that found no object: %,d. They count as answered.%n", absent);
        }
    }

    private static void addRows(Table table, String site, JsonNode kinds) {
        for (Map.Entry<String, JsonNode> kind : kinds.properties()) {
            JsonNode figures = kind.getValue();
            List<Object> cells = new ArrayList<>(List.of(
                    site,
                    kind.getKey().toUpperCase(Locale.ROOT),
                    figures.path("requests").asLong(),
                    figures.path("failed").asLong(),
                    figure(figures.path("meanRounds")),
                    figure(figures.path("meanMs"))));
            figures.path("percentileMs").forEach(percentile -> cells.add(figure(percentile)));
            cells.add(figure(figures.path("maxMs")));
            table.row(cells.toArray());
        }
    }

    private static void printCost(PrintWriter out, JsonNode cost) {
        out.printf(
                Locale.ROOT,
                "%nMetered: %,.0f bytes between sites a request, $%,.4f a million requests.%n%n",
                cost.path("bytesPerRequest").asDouble(),
                cost.path("usdPerMillionRequests").asDouble());
        JsonNode month = cost.path("usdPerMonth");
        new Table("At this rate", "A month")
                .row("Requests", dollars(month.path("requests")))
                .row("The bucket's background traffic", dollars(month.path("background")))
                .row("All that the bucket stores", dollars(month.path("storage")))
                .row("The cluster's own traffic", dollars(month.path("cluster")))
                .print(out);
    }

    private static String figure(JsonNode number) {
        return number.isNumber() ? String.format(Locale.ROOT, "%.1f", number.asDouble()) : "failed";
    }

    private static String dollars(JsonNode number) {
        return Amounts.toTheCent(number.asDouble());
    }
}
