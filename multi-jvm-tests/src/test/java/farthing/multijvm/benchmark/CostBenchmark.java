package farthing.multijvm.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import farthing.multijvm.harness.Authority;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Testbed;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Holds the meter to the operating system, the cost model to the meter, and the reference workload to its budget. */
class CostBenchmark {
    private static final String FIVE_SITES = "tokyo frankfurt virginia saopaulo oregon";
    private static final String NINE_SITES = "tokyo seoul mumbai frankfurt ireland virginia saopaulo california oregon";
    private static final double REQUESTS_PER_MONTH_AT_ONE_A_SECOND = 730 * 3600;
    private static final int TOLERANCE_PERCENT = 10;

    /** A hundred from each site, so that each sends exactly its share of the rarer operation. */
    private static final int REQUESTS_A_CASE = 500;

    /** Artery numbers a recipient within 10 s of its first frames, and sends its whole path until then. */
    private static final Duration UNTIL_PATHS_ARE_NUMBERED = Duration.ofSeconds(11);

    private static final String REFERENCE_POLICY = """
            {"tolerate": 2, "autopilot": {"mode": "off"},
             "slo": {"getMs": 500, "putMs": 750, "getMeanMs": 300, "putMeanMs": 450},
             "workload": {"requestsPerSecond": 200, "readRatio": 0.9, "objectBytes": 10000, "objects": 1000000}}""";

    @RegisterExtension
    final Testbed testbed = new Testbed();

    private final SoftAssertions checks = new SoftAssertions();
    private List<Node> nodes = List.of();

    private record Counts(long metered, long onSockets) {}

    @Test
    void predictionAgainstMeter() throws IOException {
        found(FIVE_SITES);
        first().putBucket(
                        "warm-up", Documents.with(Documents.cas(FIVE_SITES, 3), "\"autopilot\": {\"mode\": \"off\"}"));
        bench(
                "warm-up",
                "--clients 5 --read-ratio 0.5 --keys 100 --keep --warm-up 0 --duration "
                        + UNTIL_PATHS_ARE_NUMBERED.toSeconds());
        System.out.println(
                "| Layout | Object | Reads | Predicted $ a million | Metered | Error | Error in storage | Meter against sockets |");
        for (String protocol : List.of("abd", "cas")) {
            for (int bytes : List.of(1_000, 10_000, 100_000)) {
                for (int percentReads : List.of(3, 50, 97)) {
                    compare(protocol, bytes, percentReads);
                }
            }
        }
        compareIdle();
        checks.assertAll();
    }

    @Test
    void meterAgainstSocketsWithTls() throws Exception {
        Authority authority = new Authority(testbed.folder().resolve("authority"));
        found("tokyo virginia oregon", "--node-cert=" + authority.nodeFile(), "--node-ca=" + authority.authorityFile());
        first().putBucket("secured", Documents.abd("tokyo virginia oregon"));
        Await.pause(UNTIL_PATHS_ARE_NUMBERED);
        for (String size : List.of("1kB", "100kB")) {
            Counts before = count();
            bench("secured", "--rate 100 --duration 3 --warm-up 0 --keys 50 --keep --size " + size);
            System.out.println("Meter against sockets with TLS, " + size + ": " + meterAgainstSockets(before));
        }
        compareIdle();
        checks.assertAll();
    }

    @Test
    void referenceWorkload() throws IOException {
        found(NINE_SITES, "--emulate-wan");
        runReference();
        checks.assertAll();
    }

    private void runReference() throws IOException {
        String name = "reference";
        JsonNode bucket = first().putBucket(name, REFERENCE_POLICY);
        int keys = Integer.getInteger("keys", 1000);
        int rate = Integer.getInteger("rate", 30);
        Counts before = count();

        JsonNode report = bench(
                name,
                "--duration 50 --warm-up 10 --read-ratio 0.9 --size 10kB --keep --rate " + rate + " --keys " + keys);

        System.out.println(name + ": " + bucket.path("layout") + " at " + rate
                + " requests a second, meter against sockets " + meterAgainstSockets(before));
        System.out.println("| Site | GET planned | GET p98 | PUT planned | PUT p98 |");
        for (Map.Entry<String, JsonNode> site : report.path("sites").properties()) {
            JsonNode planned = bucket.at("/predicted/latencyMs/" + site.getKey());
            double get = site.getValue().at("/get/percentileMs/98").asDouble(Double.NaN);
            double put = site.getValue().at("/put/percentileMs/98").asDouble(Double.NaN);
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %.0f | %.0f | %.0f | %.0f |%n",
                    site.getKey(),
                    planned.path("get").asDouble(),
                    get,
                    planned.path("put").asDouble(),
                    put);
            checks.assertThat(get).as(name + ": GET at " + site.getKey()).isLessThanOrEqualTo(500);
            checks.assertThat(put).as(name + ": PUT at " + site.getKey()).isLessThanOrEqualTo(750);
        }
        checks.assertThat(report.at("/total/get/meanMs").asDouble()).isLessThanOrEqualTo(300);
        checks.assertThat(report.at("/total/put/meanMs").asDouble()).isLessThanOrEqualTo(450);

        // The bucket's upkeep repairs what writes leave undone, so it grows with the rate as they do.
        JsonNode month = report.at("/cost/usdPerMonth");
        double network =
                (month.path("requests").asDouble() + month.path("background").asDouble())
                        * 200
                        / report.path("requestsPerSecond").asDouble();
        double storage = month.path("storage").asDouble() * 1_000_000 / keys;
        double cluster = month.path("cluster").asDouble();
        System.out.printf(
                Locale.ROOT,
                "Network $%.2f, storage $%.2f, cluster $%.2f; predicted network $%.2f, storage $%.2f%n%s%n%s%n",
                network,
                storage,
                cluster,
                bucket.at("/predicted/networkUsdPerMonth").asDouble(),
                bucket.at("/predicted/storageUsdPerMonth").asDouble(),
                report.path("total"),
                report.path("cost") + " " + report.path("notes"));
        checks.assertThat(network + storage + cluster).isLessThanOrEqualTo(200);
    }

    private void compare(String protocol, int bytes, int percentReads) throws IOException {
        String name = protocol + "-" + bytes + "-" + percentReads;
        int keys = 100;
        // Rates that two cores keep. Overloaded nodes batch more and repeat late messages, which the model leaves out.
        int rate = bytes < 100_000 ? 125 : 62;
        String layout = protocol.equals("abd") ? Documents.abd(FIVE_SITES) : Documents.cas(FIVE_SITES, 3);
        String workload = "\"autopilot\": {\"mode\": \"off\"}, \"workload\": {\"requestsPerSecond\": " + rate
                + ", \"readRatio\": " + percentReads / 100.0 + ", \"objectBytes\": " + bytes + ", \"objects\": " + keys
                + "}";
        JsonNode predicted =
                first().putBucket(name, Documents.with(layout, workload)).path("predicted");
        Counts before = count();

        JsonNode cost = bench(
                        name,
                        "--warm-up 0 --keep --duration " + (double) REQUESTS_A_CASE / rate + " --rate " + rate
                                + " --keys " + keys + " --size " + bytes + " --read-ratio " + percentReads / 100.0)
                .path("cost");

        double expected =
                predicted.path("networkUsdPerMonth").asDouble() / (rate * REQUESTS_PER_MONTH_AT_ONE_A_SECOND) * 1e6;
        double metered =
                cost.path("networkUsd").asDouble() / cost.path("requests").asDouble() * 1e6;
        System.out.printf(
                Locale.ROOT,
                "| %s | %d kB | %d%% | %.4f | %.4f | %s | %s | %s |%n",
                protocol.toUpperCase(Locale.ROOT),
                bytes / 1000,
                percentReads,
                expected,
                metered,
                error(name + ": network", expected, metered),
                error(
                        name + ": storage",
                        predicted.path("storageUsdPerMonth").asDouble(),
                        cost.at("/usdPerMonth/storage").asDouble()),
                meterAgainstSockets(before));
    }

    private void compareIdle() {
        Counts before = count();
        Await.pause(Duration.ofSeconds(9));
        System.out.println("Meter against sockets, idle: " + meterAgainstSockets(before));
    }

    private String meterAgainstSockets(Counts before) {
        Counts after = count();
        return error("meter against sockets", (double) (after.metered() - before.metered()), (double)
                (after.onSockets() - before.onSockets()));
    }

    private String error(String what, double figure, double truth) {
        checks.assertThat(figure).as(what).isCloseTo(truth, withinPercentage(TOLERANCE_PERCENT));
        return String.format(Locale.ROOT, "%+.1f%%", 100 * (figure / truth - 1));
    }

    private Counts count() {
        long metered = Client.elements(first().admin("bill").path("links")).stream()
                .mapToLong(link -> link.path("bytes").asLong())
                .sum();
        return new Counts(metered, Sockets.bytesBetween(nodes));
    }

    /** One node at each of some built-in AWS regions. */
    private void found(String sites, String... flags) throws IOException {
        Cluster cluster = testbed.cluster("{}").withTopology(Documents.builtInRegions());
        nodes = cluster.prepare(sites);
        nodes.forEach(node -> Stream.of(flags).forEach(node::withFlag));
        cluster.start(nodes);
    }

    private Client first() {
        return nodes.get(0).client();
    }

    /** Loads all nodes evenly. No request may fail. */
    private JsonNode bench(String bucket, String options) throws IOException {
        String endpoints = nodes.stream().map(node -> node.client().toString()).collect(Collectors.joining(","));
        Jar.Result result = Jar.light()
                .run(
                        testbed.folder(),
                        Documents.names("bench " + bucket + " --json --endpoint " + endpoints + " " + options),
                        Duration.ofMinutes(3));
        assertThat(result.exitCode()).as(result.errors() + result.output()).isZero();
        return new ObjectMapper().readTree(result.output());
    }
}
