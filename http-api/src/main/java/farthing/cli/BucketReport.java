package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.protocols.layout.Layout;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Words what the admin routes say of buckets. */
final class BucketReport {
    private BucketReport() {}

    static boolean isMoving(JsonNode bucket) {
        return bucket.path("moving").asBoolean();
    }

    static void print(PrintWriter out, JsonNode bucket) {
        line(out, "Bucket", bucket.path("name").asText());
        if (!bucket.hasNonNull("layout")) {
            line(out, "Layout", "None; its objects are only in each site's cache");
            line(out, "Policy", bucket.path("policy").toString());
            return;
        }
        Layout layout = Layouts.of(bucket);
        line(out, "Layout", Layouts.describe(layout));
        line(out, "Sites", String.join(", ", layout.sites()));
        line(out, "Survives", Amounts.count(layout.tolerates(), "site failure"));
        if (bucket.hasNonNull("predicted")) {
            line(out, "Cost", cost(bucket) + " a month, predicted");
        }
        if (bucket.has("extraReplicas")) {
            line(
                    out,
                    "Extra",
                    String.format(
                            Locale.ROOT,
                            "%.0f%% chance of a copy at each other site",
                            100 * bucket.path("extraReplicas").asDouble()));
        }
        line(out, "Epoch", bucket.path("epoch").asText());
        line(out, "State", isMoving(bucket) ? "moving: " + progress(bucket) : "stable");
        TunerReport.print(out, bucket);
        if (bucket.has("measured")) {
            AutopilotReport.printMeasured(out, bucket.path("measured"));
            AutopilotReport.printDecisions(out, bucket.path("decisions"));
        }
        if (bucket.has("popularity")) {
            PopularityReport.print(out, bucket.path("popularity"));
        }
        if (bucket.has("groups")) {
            out.println();
            groups(bucket.path("groups")).print(out);
        }
    }

    static void printAll(PrintWriter out, JsonNode buckets) {
        if (buckets.isEmpty()) {
            out.println("There are no buckets.");
            return;
        }
        Table table = new Table("Bucket", "Layout", "State", "Predicted a month", "Sites");
        for (JsonNode bucket : buckets) {
            if (!bucket.hasNonNull("layout")) {
                table.row(bucket.path("name").asText(), "Cache", "stable", "-", "-");
                continue;
            }
            Layout layout = Layouts.of(bucket);
            table.row(
                    bucket.path("name").asText(),
                    Layouts.shortName(layout),
                    isMoving(bucket) ? "moving" : "stable",
                    bucket.hasNonNull("predicted") ? cost(bucket) : "-",
                    String.join(", ", layout.sites()));
        }
        table.print(out);
    }

    /** Only the groups that are being swept report keys, and groups are of about one size. */
    static String progressBar(JsonNode bucket) {
        JsonNode progress = bucket.path("progress");
        double done = progress.path("groupsDone").asDouble()
                / Math.max(1, progress.path("groups").asInt());
        double swept = progress.path("keysSwept").asDouble()
                / Math.max(1, progress.path("keys").asDouble());
        return Waiter.bar(done + (1 - done) * swept) + " " + progress(bucket);
    }

    private static String progress(JsonNode bucket) {
        JsonNode progress = bucket.path("progress");
        String groups = progress.path("groupsDone").asInt() + " of "
                + progress.path("groups").asInt() + " groups done";
        return progress.path("keys").asLong() == 0 ? groups : groups + ", " + keys(progress);
    }

    private static String keys(JsonNode progress) {
        return String.format(
                Locale.ROOT,
                "%,d of %,d keys",
                progress.path("keysSwept").asLong(),
                progress.path("keys").asLong());
    }

    private static Table groups(JsonNode groups) {
        Table table = new Table("Group", "Epoch", "State", "Layout", "Manager", "Nodes");
        for (JsonNode group : groups) {
            List<String> nodes = new ArrayList<>();
            group.path("nodes").forEach(node -> nodes.add(node.asText()));
            boolean moving = group.has("from");
            table.row(
                    group.path("index").asInt(),
                    group.path("epoch").asLong(),
                    group.path("state").asText() + (moving ? ", " + keys(group.path("progress")) : ""),
                    (moving ? Layouts.shortName(Layouts.of(group.path("from"))) + " to " : "")
                            + Layouts.shortName(Layouts.of(group)),
                    group.hasNonNull("manager") ? group.path("manager").asText() : "-",
                    String.join(" ", nodes));
        }
        return table;
    }

    private static String cost(JsonNode bucket) {
        return Amounts.usd(bucket.at("/predicted/usdPerMonth").asDouble());
    }

    private static void line(PrintWriter out, String label, String text) {
        out.printf(Locale.ROOT, "%-9s %s%n", label, Table.printable(text));
    }
}
