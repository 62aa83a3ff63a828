package farthing.multijvm.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.TieredNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One node with two tiers under a read-latest workload. */
class TierBenchmark {
    private static final long BYTES = Long.getLong("megabytes", 2_100) * 1_000_000;
    private static final Duration PHASE = Duration.ofSeconds(Long.getLong("phaseSeconds", 15));

    /** A table, with the reads that it served in one phase. */
    private record Served(String name, int level, boolean fast, long bytes, long reads) {}

    @RegisterExtension
    final Testbed bed = new Testbed();

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void targetsAndPlacement(boolean hashedKeys) {
        TieredNode tiered = tieredNode("targets-" + hashedKeys, 0.4);
        ReadLatest load = filled(tiered.node(), hashedKeys, BYTES);
        List<Double> errors = new ArrayList<>();
        for (double target : List.of(0.4, 0.2, 0.3, 0.1)) {
            tiered.set("{\"targetUsdPerGbMonth\": " + target + "}").expect(200);
            load.runPaced(PHASE);
            Map<String, Long> before =
                    tables(tiered, Map.of()).stream().collect(Collectors.toMap(Served::name, Served::reads));
            Series price = new Series();
            for (int sample = 0; sample < 10; sample++) {
                load.runPaced(PHASE.dividedBy(10));
                price.add(tiered.price());
            }
            List<Served> tables = tables(tiered, before);
            errors.add(Math.abs(price.mean() / target - 1));
            System.out.printf(
                    "%s keys, target %.1f: price %s; fast reads %.1f%%, by level %.1f%%, round-robin %.1f%%; %d tables, %d MB%n",
                    hashedKeys ? "hashed" : "ordered",
                    target,
                    price.show("%.3f"),
                    percentOfReads(tables, tables.stream().filter(Served::fast).toList()),
                    percentByLevel(tables),
                    percentRoundRobin(tables),
                    tables.size(),
                    bytes(tables) / 1_000_000);
        }
        assertThat(errors).allMatch(error -> error <= 0.05);
    }

    @Test
    void resistance() {
        TieredNode tiered = tieredNode("resistance", 0.2);
        ReadLatest load = filled(tiered.node(), true, BYTES / 2);
        load.runPaced(PHASE.multipliedBy(2));
        for (double resistance : List.of(0.0, 0.1, 0.25, 1.0, 4.0)) {
            tiered.set("{\"resistance\": " + resistance + "}").expect(200);
            long migrated = tiered.migratedBytes();
            Map<String, Long> before =
                    tables(tiered, Map.of()).stream().collect(Collectors.toMap(Served::name, Served::reads));
            load.runPaced(PHASE);
            List<Served> tables = tables(tiered, before);
            System.out.printf(
                    "resistance %.2f: %d MB migrated, fast reads %.1f%%%n",
                    resistance,
                    (tiered.migratedBytes() - migrated) / 1_000_000,
                    percentOfReads(tables, tables.stream().filter(Served::fast).toList()));
        }
        assertThat(tiered.price()).isCloseTo(0.2, within(0.02));
    }

    /** The node that is not measured is stopped, so that its background work counts against itself. Each goes through several rounds of merges. */
    @Test
    void overhead() {
        Node plain = node("plain");
        plain.start().awaitReady();
        TieredNode tiered = tieredNode("overhead", 0.3);
        tiered.set("{\"halfLifeSeconds\": 300, \"migrationBytesPerSecond\": 50000000}")
                .expect(200);
        List<Node> nodes = List.of(plain, tiered.node());
        List<ReadLatest> loads =
                nodes.stream().map(node -> filled(node, true, BYTES / 4)).toList();
        loads.forEach(load -> load.run(PHASE, Duration.ZERO));
        nodes.forEach(node -> node.program().signal("STOP"));
        List<Series> rates = List.of(new Series(), new Series());
        for (int turn = 0; turn < 400; turn++) {
            int which = (turn + 1) / 2 % 2;
            nodes.get(which).program().signal("CONT");
            rates.get(which).add(loads.get(which).run(PHASE.dividedBy(25), Duration.ZERO));
            nodes.get(which).program().signal("STOP");
        }
        Series change = rates.get(1).percentAbove(rates.get(0));
        System.out.printf(
                "one tier %s, two tiers %s requests a second: %s%%%n",
                rates.get(0).show("%.0f"), rates.get(1).show("%.0f"), change.show("%+.1f"));
        tiered.node().program().signal("CONT");
        System.out.println(tiered.node().client().admin("storage"));
        assertThat(change.mean()).isGreaterThan(-3);
    }

    private Node node(String name) {
        return bed.own(new Cluster(bed.folder().resolve(name), Jar.asLaunched().withFlags("-Xmx512m"), "{}"))
                .prepare("a")
                .get(0);
    }

    private TieredNode tieredNode(String name, double target) {
        TieredNode tiered = TieredNode.of(bed, node(name));
        tiered.node().start().awaitReady();
        tiered.set("{\"targetUsdPerGbMonth\": " + target
                        + ", \"halfLifeSeconds\": 15, \"migrationBytesPerSecond\": 100000000}")
                .expect(200);
        return tiered;
    }

    private static ReadLatest filled(Node node, boolean hashedKeys, long bytes) {
        node.client().putBucket("data", "{}");
        ReadLatest load = new ReadLatest(node.client().port(), hashedKeys);
        load.fill(bytes);
        return load;
    }

    private static List<Served> tables(TieredNode tiered, Map<String, Long> earlierReads) {
        return Client.elements(tiered.node().client().admin("storage/tables").path("tables")).stream()
                .filter(table -> table.path("column").asText().equals("payloads"))
                .map(table -> new Served(
                        table.path("name").asText(),
                        table.path("level").asInt(),
                        table.path("tier").asInt() == 0,
                        table.path("bytes").asLong(),
                        table.path("reads").asLong()
                                - earlierReads.getOrDefault(table.path("name").asText(), 0L)))
                .toList();
    }

    /** The upper levels fill the same fast bytes, and of the level that fits in part, that part is fast. */
    private static double percentByLevel(List<Served> tables) {
        double left = fastBytes(tables);
        double percent = 0;
        for (List<Served> level : tables.stream()
                .collect(Collectors.groupingBy(Served::level, TreeMap::new, Collectors.toList()))
                .values()) {
            percent += Math.max(0, Math.min(1, left / bytes(level))) * percentOfReads(tables, level);
            left -= bytes(level);
        }
        return percent;
    }

    /** Tables are dealt out in the order of their making, which on average gives the fast tier's share of the bytes. */
    private static double percentRoundRobin(List<Served> tables) {
        return 100 * fastBytes(tables) / bytes(tables);
    }

    private static double percentOfReads(List<Served> tables, List<Served> some) {
        return 100.0
                * some.stream().mapToLong(Served::reads).sum()
                / tables.stream().mapToLong(Served::reads).sum();
    }

    private static double fastBytes(List<Served> tables) {
        return (double) bytes(tables.stream().filter(Served::fast).toList());
    }

    private static long bytes(List<Served> tables) {
        return tables.stream().mapToLong(Served::bytes).sum();
    }
}
