package farthing.multijvm.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.benchmark.TwoTenants.Buckets;
import farthing.multijvm.benchmark.TwoTenants.Rates;
import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Testbed;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The tuner beside every static quorum and the best for each key, and what its monitors cost, on five processes. */
class TunerBenchmark {
    private static final String SITES = "a b c d e";
    private static final int REPLICAS = 5;
    private static final String TUNED = "tuned";
    private static final String PER_KEY = "per-key";
    private static final Duration ROUND = Duration.ofSeconds(1);
    private static final Duration LEAD_IN = Duration.ofMillis(200);
    private static final Duration SLICE = Duration.ofSeconds(1);
    private static final int TURNS = Integer.getInteger("turns", 12);
    private static final int SURVEY_TURNS = Integer.getInteger("surveyTurns", 3);
    private static final int ADAPT_ROUNDS = Integer.getInteger("adaptRounds", 40);
    private static final int MONITOR_TURNS = Integer.getInteger("monitorTurns", 40);

    @RegisterExtension
    final Testbed testbed = new Testbed();

    private final SoftAssertions checks = new SoftAssertions();
    private final Random order = new Random(1);
    private final List<String> statics = IntStream.rangeClosed(1, REPLICAS)
            .mapToObj(read -> "r" + read + "w" + (REPLICAS + 1 - read))
            .toList();
    private List<Client> nodes;
    private TwoTenants load;

    /** What one setting did in all its slices. */
    private record Slices(Series total, Series reader, Series writer) {
        Slices() {
            this(new Series(), new Series(), new Series());
        }

        void add(Rates rates) {
            total.add(rates.total());
            reader.add(rates.reader());
            writer.add(rates.writer());
        }
    }

    @Test
    void tunerAgainstStaticQuorums() {
        found();
        for (int read = 1; read <= REPLICAS; read++) {
            create(statics.get(read - 1), read, "off");
        }
        create(TUNED, 3, "off");
        load = new TwoTenants(
                nodes, Stream.concat(statics.stream(), Stream.of(TUNED)).toList(), TUNED);
        Buckets best = bestForEachTenant();

        create(TUNED, 3, "on");
        compare("before the swap", best);
        load.swap();
        compare("after the swap", best);

        System.out.print(load.history().assertLinearizable(testbed.folder().resolve("tuned.jsonl")));
        checks.assertAll();
    }

    /** The lead-in lasts a round, so that the work on a round's samples falls to the bucket that caused it. */
    @Test
    void monitoringCost() {
        found();
        List<String> modes = List.of("off", "recommend");
        modes.forEach(mode -> create(mode, 3, mode));
        load = new TwoTenants(nodes, modes, "none");
        modes.forEach(mode -> load.run(new Buckets(mode), Duration.ZERO, ROUND, 8));

        Map<String, Slices> results = interleave(shared(modes), MONITOR_TURNS, ROUND, SLICE.multipliedBy(2));

        print("Monitoring", results);
        Series change =
                results.get("recommend").total().percentAbove(results.get("off").total());
        System.out.println("Monitoring changes throughput by " + change.show("%+.1f") + "%");
        assertThat(nodes.get(0).bucket("recommend").at("/tuner/decisions")).isNotEmpty();
        assertThat(change.mean()).isGreaterThan(-3);
    }

    private void found() {
        Jar jar = Jar.light().withEnvironment(AccessKey.ROOT.asRoot());
        Cluster cluster =
                testbed.own(new Cluster(testbed.folder(), jar, "{}")).withTopology(Documents.topology(SITES, 1));
        List<Node> founders = cluster.prepare(SITES);
        founders.forEach(node -> node.withClientKey(AccessKey.ROOT));
        cluster.start(founders);
        nodes = cluster.clients();
    }

    /** The overrides must outlive the other settings' slices, in which their keys get no requests. */
    private void create(String bucket, int read, String mode) {
        String fields = "\"objective\": \"throughput\", \"tolerate\": 0, \"adaptSeconds\": " + ROUND.toSeconds()
                + ", \"tuner\": {\"mode\": \"" + mode + "\", \"coolRounds\": 1000}";
        nodes.get(0).putBucket(bucket, Documents.with(Documents.abd(SITES, read, REPLICAS + 1 - read), fields));
        nodes.get(0).awaitSettled(bucket);
    }

    /**
     * All keys of a tenant have the same mix, so the best for each key is the best for its tenant. Each tenant tries every
     * static bucket while the other stays on majorities. This also warms the JVMs.
     */
    private Buckets bestForEachTenant() {
        String majorities = statics.get(REPLICAS / 2);
        Map<String, Buckets> trials = new TreeMap<>();
        for (String bucket : statics) {
            trials.put("reader on " + bucket, new Buckets(bucket, majorities));
            trials.put("writer on " + bucket, new Buckets(majorities, bucket));
        }
        Map<String, Slices> results = interleave(trials, SURVEY_TURNS, LEAD_IN, SLICE);
        print("One tenant's quorums varied", results);
        return new Buckets(
                fastest(bucket -> results.get("reader on " + bucket).reader()),
                fastest(bucket -> results.get("writer on " + bucket).writer()));
    }

    private void compare(String half, Buckets best) {
        Instant began = Instant.now();
        System.out.println("Requests in each second of adapting, " + half + ": "
                + load.run(new Buckets(TUNED), Duration.ZERO, ROUND, ADAPT_ROUNDS).stream()
                        .map(rates -> Math.round(rates.total()))
                        .toList());
        Map<String, Buckets> settings = shared(statics);
        settings.put(PER_KEY, best);
        settings.put(TUNED, new Buckets(TUNED));
        Map<String, Slices> results = interleave(settings, TURNS, LEAD_IN, SLICE);

        printDecisionsSince(began);
        print(half + ", per-key being " + best, results);
        Series tuned = results.get(TUNED).total();
        String bestStatic = fastest(bucket -> results.get(bucket).total());
        Series gain = tuned.percentAbove(results.get(bestStatic).total());
        Series gap = tuned.percentAbove(results.get(PER_KEY).total());
        System.out.printf(
                "Tuned: %s%% against %s, %s%% against per-key%n", gain.show("%+.1f"), bestStatic, gap.show("%+.1f"));
        checks.assertThat(gain.mean())
                .as("percent above %s, %s", bestStatic, half)
                .isPositive();
        checks.assertThat(gap.mean())
                .as("percent above the per-key best, %s", half)
                .isGreaterThanOrEqualTo(-10);
    }

    /** Each turn has a new order, since a slice inherits the flushes and compactions of the one before. */
    private Map<String, Slices> interleave(Map<String, Buckets> settings, int turns, Duration leadIn, Duration slice) {
        Map<String, Slices> results = new TreeMap<>();
        List<String> names = new ArrayList<>(settings.keySet());
        for (int turn = 0; turn < turns; turn++) {
            Collections.shuffle(names, order);
            for (String name : names) {
                results.computeIfAbsent(name, absent -> new Slices())
                        .add(load.run(settings.get(name), leadIn, slice, 1).get(0));
            }
        }
        return results;
    }

    private String fastest(Function<String, Series> rate) {
        return Collections.max(
                statics, Comparator.comparingDouble(bucket -> rate.apply(bucket).mean()));
    }

    private void printDecisionsSince(Instant began) {
        JsonNode bucket = nodes.get(0).bucket(TUNED);
        for (JsonNode step : bucket.at("/tuner/decisions")) {
            long millis = Duration.between(
                            began, Instant.parse(step.path("time").asText()))
                    .toMillis();
            if (millis >= 0) {
                System.out.printf(
                        Locale.ROOT,
                        "%5.1f s %s: %s added, %s changed, %s removed, tail %s; %s%n",
                        millis / 1e3,
                        step.path("action").asText(),
                        step.path("added"),
                        step.path("changed"),
                        step.path("removed"),
                        step.path("tail"),
                        step.path("reason").asText());
            }
        }
        System.out.println("Overrides: "
                + bucket.path("overrides").properties().stream()
                        .collect(Collectors.groupingBy(
                                key -> key.getKey().replaceAll("-.*", " ") + key.getValue(),
                                TreeMap::new,
                                Collectors.counting())));
    }

    private static Map<String, Buckets> shared(List<String> buckets) {
        Map<String, Buckets> settings = new TreeMap<>();
        buckets.forEach(bucket -> settings.put(bucket, new Buckets(bucket)));
        return settings;
    }

    private static void print(String title, Map<String, Slices> results) {
        System.out.println(title + "\n| Setting | Requests a second | The reader's | The writer's |");
        results.forEach((name, slices) -> System.out.printf(
                "| %s | %s | %s | %s |%n",
                name,
                slices.total().show("%.0f"),
                slices.reader().show("%.0f"),
                slices.writer().show("%.0f")));
    }
}
