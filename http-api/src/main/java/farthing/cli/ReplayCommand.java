package farthing.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Fields;
import farthing.json.Json;
import farthing.json.PolicyJson;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.planner.Planner;
import farthing.protocols.policy.Policy;
import farthing.protocols.replay.Replay;
import farthing.protocols.replay.Synthetic;
import farthing.protocols.replay.TraceRow;
import farthing.protocols.topology.Topology;
import farthing.tables.DecimalMark;
import farthing.traces.KeyList;
import farthing.traces.ReplayJson;
import farthing.traces.TraceCsv;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Compares an eventual bucket's attributes, or sizes of cache, on a trace and without a cluster. */
@Command(
        name = "replay",
        description = "Compare attributes for an eventual bucket, or sizes of cache, by replaying a trace, offline.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer =
                "%nA trace is CSV: time, site, operation, key, size, attributes. For example:%n  12.5,tokyo,put,clips/1,80000,\"user=ann;topic=tennis,wimbledon\"")
final class ReplayCommand implements Runnable {
    private static final int MAX_OBJECTS = 200_000;
    private static final long MAX_SECONDS = Duration.ofDays(3_650).toSeconds();

    /** One of the two lists is empty. */
    private record Trace(List<TraceRow> rows, List<Key> keys) {}

    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "0..1",
            paramLabel = "TRACE",
            description = "A trace in CSV or with a key on each line, or - for standard input.")
    private @Nullable String traceFile;

    @Option(
            names = "--policy",
            paramLabel = "FILE",
            description = "An eventual bucket's policy. Default: the usual one, with the trace's attributes.")
    private @Nullable String policyFile;

    @Option(
            names = "--topology",
            paramLabel = "FILE",
            description = "Sites, prices and round trips. Default: nine AWS regions.")
    private @Nullable String topologyFile;

    @Option(
            names = "--latency",
            paramLabel = "MS",
            description = "The mean GET latency to compare costs at. Default: that of all attributes together.")
    private @Nullable Double latencyMs;

    @Option(
            names = "--local-ms",
            paramLabel = "MS",
            description = "What a GET takes at its own site. Default: ${DEFAULT-VALUE}.")
    private double localMs = 2;

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark, where the trace leaves it open.")
    private @Nullable DecimalMark mark;

    @Option(names = "--cache", description = "Print each site's hit rate by size of cache, as for a list of keys.")
    private boolean cache;

    @Option(names = "--keys", description = "Take each line for a key, even if it has commas.")
    private boolean keys;

    @Option(
            names = "--sizes",
            split = ",",
            paramLabel = "N",
            description = "The sizes of cache: bytes, or objects for a list of keys.")
    private List<Long> sizes = new ArrayList<>();

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Option(
            names = "--synthetic",
            paramLabel = "public|private",
            description = "Generate the trace: regional topics, or a graph of friends.")
    private Synthetic.@Nullable Sharing synthetic;

    @Option(names = "--seed", paramLabel = "N", description = "Of the generated trace. Default: ${DEFAULT-VALUE}.")
    private long seed = 1;

    @Option(names = "--objects", paramLabel = "N", description = "The PUTs in it. Default: ${DEFAULT-VALUE}.")
    private int objects = 30_000;

    @Option(names = "--seconds", paramLabel = "S", description = "Its length. Default: ${DEFAULT-VALUE}, three days.")
    private long seconds = Duration.ofDays(3).toSeconds();

    @Option(names = "--print", description = "Print it as CSV, and replay nothing.")
    private boolean print;

    @Override
    public void run() {
        checkOptions();
        Topology topology = UserFile.topologyOrBuiltIn(topologyFile);
        Trace given = traceFile != null
                ? UserFile.parse(
                        traceFile,
                        TraceCsv.MAX_BYTES,
                        bytes -> keys || KeyList.resembles(bytes)
                                ? new Trace(List.of(), KeyList.read(bytes))
                                : new Trace(TraceCsv.read(bytes, topology, mark), List.of()))
                : new Trace(
                        Synthetic.trace(
                                requireNonNull(synthetic), topology, seed, objects, Duration.ofSeconds(seconds)),
                        List.of());
        List<TraceRow> trace = given.rows();
        String origin = "Synthetic " + synthetic + " sharing with seed " + seed;
        PrintWriter out = spec.commandLine().getOut();
        if (print) {
            out.print(TraceCsv.write(origin, trace));
            return;
        }
        if (cache || !sizes.isEmpty() || trace.isEmpty()) {
            printCurves(out, trace.isEmpty() ? CurveReport.ofKeys(given.keys()) : CurveReport.ofRows(trace));
            return;
        }
        Policy policy = policy(trace);
        Layout layout = Planner.plan(
                        topology,
                        policy,
                        Set.copyOf(topology.siteNames()),
                        topology.siteNames().get(0))
                .layout();
        Replay.Report report = new Replay(
                        new Replay.Setting(
                                topology, layout, requireNonNull(policy.eventual()), policy.round(), localMs),
                        trace)
                .compare(latencyMs);
        if (json) {
            ObjectNode document =
                    Json.object().put("synthetic", synthetic != null).put("requests", trace.size());
            document.set("policy", PolicyJson.write(policy));
            out.println(Json.pretty(document.setAll(ReplayJson.write(report))));
        } else {
            out.printf(
                    Locale.ROOT,
                    "%s: %,d requests, tolerate %d%n",
                    traceFile == null ? origin : Table.printable(traceFile),
                    trace.size(),
                    layout.tolerates());
            ReplayTables.print(out, report);
        }
    }

    private void printCurves(PrintWriter out, CurveReport report) {
        if (policyFile != null || latencyMs != null) {
            throw new CommandException(
                    "--policy and --latency are for comparing attributes, which needs a trace in CSV and no --cache");
        }
        if (json) {
            out.println(Json.pretty(report.toJson(sizes)));
        } else {
            report.print(out, sizes);
        }
    }

    private void checkOptions() {
        if (sizes.stream().anyMatch(size -> size < 1)) {
            throw new CommandException("--sizes must be 1 or more");
        }
        if ((traceFile == null) == (synthetic == null)) {
            throw new CommandException("give either a trace or --synthetic");
        }
        for (String option : List.of("--seed", "--objects", "--seconds", "--print")) {
            if (synthetic == null && spec.commandLine().getParseResult().hasMatchedOption(option)) {
                throw new CommandException(option + " needs --synthetic");
            }
        }
        if (Stream.of(traceFile, policyFile, topologyFile)
                        .filter(UserFile.STANDARD_INPUT::equals)
                        .count()
                > 1) {
            throw new CommandException("only one file can come from standard input");
        }
        if (objects < 1 || objects > MAX_OBJECTS || seconds < 1 || seconds > MAX_SECONDS) {
            throw new CommandException(
                    "--objects must be from 1 to " + MAX_OBJECTS + ", and --seconds from 1 to " + MAX_SECONDS);
        }
        if (!(localMs > 0 && Double.isFinite(localMs))
                || (latencyMs != null && !(latencyMs > 0 && Double.isFinite(latencyMs)))) {
            throw new CommandException("--local-ms and --latency must be numbers above 0");
        }
    }

    /** A policy without attributes gets those of the trace. */
    private Policy policy(List<TraceRow> trace) {
        Function<JsonNode, Policy> completed = given -> {
            if (given instanceof ObjectNode fields) {
                fields.putIfAbsent("kind", fields.textNode("eventual"));
                fields.putIfAbsent(
                        "attributes",
                        Json.array(trace.stream()
                                .flatMap(access -> access.attributes().keySet().stream())
                                .distinct()
                                .sorted()
                                .toList()));
                if (!fields.path("kind").asText().equals("eventual")) {
                    throw new InvalidInputException("kind must be eventual; 'farthing plan' prices the others");
                }
            }
            return PolicyJson.read(Fields.of(given, "the policy"));
        };
        return policyFile == null
                ? completed.apply(Json.object())
                : UserFile.parse(policyFile, bytes -> completed.apply(Json.parse(bytes)));
    }
}
