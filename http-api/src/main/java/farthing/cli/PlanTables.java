package farthing.cli;

import farthing.json.PlanJson;
import farthing.protocols.layout.Layout;
import farthing.protocols.planner.Baseline;
import farthing.protocols.planner.Latency;
import farthing.protocols.planner.Medium;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.PlanReport;
import farthing.protocols.planner.Prediction;
import farthing.protocols.planner.TradeOffs;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** A plan, as the plan command prints it for a terminal. */
final class PlanTables {
    /** A wide code reads from dozens of sites, which would not fit on a line. */
    private static final int MAX_LISTED_SOURCES = 5;

    private PlanTables() {}

    /** Client sites are listed in the order of {@code sites}. */
    static void print(PrintWriter out, PlanReport report, List<String> sites) {
        Plan plan = report.plan();
        Layout layout = plan.layout();
        out.println("Layout    " + Layouts.describe(layout));
        out.println("Sites     " + String.join(", ", layout.sites()));
        List<String> standby = layout.sites().stream()
                .filter(plan.routing().standby()::contains)
                .toList();
        if (!standby.isEmpty()) {
            out.println("Standby   " + String.join(", ", standby));
        }
        out.println("Survives  " + Amounts.count(layout.tolerates(), "site failure"));
        Prediction prediction = plan.prediction();
        if (prediction == null) {
            out.println();
            out.println(
                    layout instanceof Layout.Eventual
                            ? "An eventual bucket's cost depends on who reads what; 'farthing replay' estimates it from a trace."
                            : "The policy has no workload, so no cost is predicted and no slo is checked.");
            return;
        }
        out.println("Cost      " + Amounts.toTheCent(prediction.usdPerMonth()) + " a month: "
                + Amounts.toTheCent(prediction.networkUsdPerMonth()) + " network, "
                + Amounts.toTheCent(prediction.storageUsdPerMonth())
                + " storage");
        out.println();
        latencies(report, prediction, sites).print(out);
        out.println();
        baselines(report.baselines()).print(out);
        out.println("The textbook baselines count value bytes only; the plan's cost includes headers.");
    }

    static void print(PrintWriter out, TradeOffs tradeOffs) {
        out.println();
        points("slo.getMs", tradeOffs.get()).print(out);
        out.println();
        points("slo.putMs", tradeOffs.put()).print(out);
    }

    static void printMedia(PrintWriter out, List<Medium> media) {
        if (media.isEmpty()) {
            out.println(
                    "A cache bucket has no layout. Give it a workload to compare memory, disks and object storage.");
            return;
        }
        Table table = new Table("Held in", "Nodes", "A month", "Hit ms");
        for (Medium medium : media) {
            String name = switch (medium.kind()) {
                case MEMORY -> "memory nodes";
                case DISK -> "disk nodes";
                case OBJECT -> "object storage";
                case HYBRID -> "hybrid";
            };
            table.row(
                    name,
                    medium.nodes(),
                    Amounts.usd(medium.usdPerMonth()),
                    String.format(Locale.ROOT, "%.1f", medium.hitMs()));
        }
        table.print(out);
    }

    private static Table latencies(PlanReport report, Prediction prediction, List<String> sites) {
        String down = ", " + report.failures() + " down";
        Table table = new Table("Client site", "GET ms", "PUT ms", "GET" + down, "PUT" + down, "Reads values from");
        for (String site : sites) {
            Latency latency = prediction.latency().get(site);
            Latency degraded = report.degraded().get(site);
            if (latency != null && degraded != null) {
                List<String> sources = report.plan().routing().from(site).sources();
                table.row(
                        site,
                        Math.round(latency.getMs()),
                        Math.round(latency.putMs()),
                        Math.round(degraded.getMs()),
                        Math.round(degraded.putMs()),
                        sources.size() > MAX_LISTED_SOURCES ? sources.size() + " sites" : String.join(", ", sources));
            }
        }
        return table;
    }

    private static Table baselines(List<Baseline> baselines) {
        Table table = new Table("Baseline", "A month", "With headers", "Meets slo", "Layout");
        for (Baseline baseline : baselines) {
            table.row(
                    PlanJson.name(baseline.kind()),
                    Amounts.toTheCent(baseline.usdPerMonth()),
                    Amounts.toTheCent(baseline.usdPerMonthWithHeaders()),
                    baseline.meetsSlo() ? "yes" : "no",
                    Layouts.shortName(baseline.layout()));
        }
        return table;
    }

    private static Table points(String target, List<TradeOffs.Point> points) {
        Table table = new Table(target, "A month", "Layout");
        for (TradeOffs.Point point : points) {
            String targetMs = Amounts.plain(point.targetMs());
            table.row(targetMs, Amounts.toTheCent(point.usdPerMonth()), Layouts.shortName(point.layout()));
        }
        return table;
    }
}
