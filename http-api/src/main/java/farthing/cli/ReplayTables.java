package farthing.cli;

import farthing.protocols.replay.Replay;
import farthing.protocols.replay.Result;
import java.io.PrintWriter;
import java.util.Locale;

/** A replay's report, for a terminal. */
final class ReplayTables {
    private ReplayTables() {}

    static void print(PrintWriter out, Replay.Report report) {
        Table plain = new Table("Copies by", "Cost", "Cost overhead", "GET ms", "Latency overhead", "Local GETs");
        Table matched = new Table("Copies by", "extraReplicas", "Cost", "Cost overhead");
        for (Replay.Strategy strategy : report.strategies()) {
            String name = String.join(" + ", strategy.attributes());
            row(
                    plain,
                    report,
                    name.isEmpty() ? "(no replication)" : name,
                    strategy.plain().result());
            Result result = strategy.matched().result();
            matched.row(
                    name.isEmpty() ? "(chance alone)" : name,
                    String.format(Locale.ROOT, "%.3f", strategy.matched().extraReplicas()),
                    Amounts.usd(result.usd()),
                    Amounts.percent(report.costOverhead(result)));
        }
        row(plain, report, "(full replication)", report.full());
        out.println();
        plain.print(out);
        out.printf(
                Locale.ROOT,
                "%nWith the extra copies that each needs for a mean GET of %.1f ms:%n",
                report.matchedMs());
        matched.print(out);
        out.println();
        out.println("Cost is the traffic between sites, and a month of storing what is left at the end.");
        if (report.unknownGets() > 0) {
            out.printf(
                    Locale.ROOT,
                    "%,d GETs are of keys that the trace had not written; they count only toward popularity.%n",
                    report.unknownGets());
        }
    }

    private static void row(Table table, Replay.Report report, String name, Result result) {
        table.row(
                name,
                Amounts.usd(result.usd()),
                Amounts.percent(report.costOverhead(result)),
                String.format(Locale.ROOT, "%.1f", result.meanGetMs()),
                Amounts.percent(report.latencyOverhead(result)),
                Amounts.percent(result.localShare()));
    }
}
