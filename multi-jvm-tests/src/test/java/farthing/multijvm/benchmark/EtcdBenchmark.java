package farthing.multijvm.benchmark;

import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Ports;
import farthing.multijvm.harness.Program;
import farthing.multijvm.harness.Testbed;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Three processes each of Farthing and of etcd on loopback, in turns. */
class EtcdBenchmark {
    private static final Duration ROUND = Duration.ofMillis(Long.getLong("roundMillis", 2_500));
    private static final int ROUNDS = Integer.getInteger("rounds", 4);
    private static final Duration WARM_UP = Duration.ofSeconds(Long.getLong("warmUpSeconds", 120));
    private static final Mix PUT = new Mix("PUT", 0, false, 1 << 10, 10_000);
    private static final Mix GET = new Mix("GET", 1, false, 1 << 10, 10_000);
    private static final Mix A = new Mix("YCSB A", 0.5, true, 1 << 10, 10_000);
    private static final Mix LARGE = new Mix("PUT, 100 KiB", 0, false, 100 << 10, 500);
    private static final List<Mix> MIXES = List.of(
            GET,
            PUT,
            A,
            new Mix("YCSB B", 0.95, true, 1 << 10, 10_000),
            new Mix("GET, 100 KiB", 1, false, 100 << 10, 500),
            LARGE);

    private record Turns(Series rates, Series micros) {}

    @RegisterExtension
    final Testbed bed = new Testbed();

    private final SoftAssertions targets = new SoftAssertions();

    @Test
    void sideBySide() {
        List<Integer> ports =
                IntStream.range(0, 3).mapToObj(member -> Ports.take(1)).toList();
        Etcd etcd =
                bed.own(new Etcd(bed.folder().resolve("etcd"), ports, ports)).awaitReady();
        Store grpc = etcd.overGrpc();
        Store gateway = etcd.overGateway();
        Stream.of(PUT, LARGE).forEach(mix -> mix.fill(grpc));
        A.run(gateway, WARM_UP.dividedBy(30));
        A.run(grpc, WARM_UP.dividedBy(6));
        Store farthing = warmFarthing(null);

        System.out.println(
                "| Load | Farthing | etcd, gRPC | etcd, HTTP | Against gRPC | Against HTTP | Server µs a request |");
        for (Mix mix : MIXES) {
            List<Turns> turns = inTurns(mix, List.of(farthing, grpc, gateway), ROUNDS);
            Series againstGrpc = turns.get(0).rates().over(turns.get(1).rates());
            Series againstHttp = turns.get(0).rates().over(turns.get(2).rates());
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %,.0f | %,.0f | %,.0f | %s | %s | %s |%n",
                    mix.name(),
                    turns.get(0).rates().mean(),
                    turns.get(1).rates().mean(),
                    turns.get(2).rates().mean(),
                    againstGrpc.show("%.2f"),
                    againstHttp.show("%.2f"),
                    turns.stream()
                            .map(each -> Long.toString(Math.round(each.micros().mean())))
                            .collect(Collectors.joining(", ")));
            if (mix.equals(GET) || mix.equals(PUT)) {
                targets.assertThat(againstGrpc.mean())
                        .as(mix.name() + " against gRPC")
                        .isGreaterThanOrEqualTo(mix.equals(GET) ? 1.2 : 1);
                targets.assertThat(againstHttp.mean())
                        .as(mix.name() + " against HTTP")
                        .isGreaterThanOrEqualTo(1.5);
            }
        }
        targets.assertAll();
    }

    /** The same nodes take both, so that the state of their compilers is the same. Basic costs them one comparison. */
    @Test
    void signatures() {
        Store.OverS3 signed = warmFarthing(AccessKey.ROOT);
        Store basic = new Store() {
            @Override
            public Session connect(int node) {
                return Store.OverS3.session(
                        new Line(signed.nodes().get(node).client().port(), AccessKey.ROOT));
            }

            @Override
            public List<Program> servers() {
                return signed.servers();
            }
        };
        A.run(basic, WARM_UP.dividedBy(6));
        for (Mix mix : List.of(GET, PUT)) {
            List<Turns> turns = inTurns(mix, List.of(basic, signed), 2 * ROUNDS);
            Series change = turns.get(1).rates().percentAbove(turns.get(0).rates());
            System.out.printf(
                    Locale.ROOT,
                    "SigV4, %s: %s%% of throughput; server %.0f µs against %.0f%n",
                    mix.name(),
                    change.show("%+.1f"),
                    turns.get(1).micros().mean(),
                    turns.get(0).micros().mean());
            targets.assertThat(change.mean()).as(mix.name()).isGreaterThan(-15);
        }
        targets.assertAll();
    }

    private Store.OverS3 warmFarthing(@Nullable AccessKey key) {
        Cluster cluster = bed.own(new Cluster(
                bed.folder(), Jar.asLaunched().withEnvironment(key == null ? Map.of() : key.asRoot()), "{}"));
        List<Node> nodes = cluster.withTopology(Documents.topology("a b c", 0)).prepare("a b c");
        if (key != null) {
            nodes.forEach(node -> node.withClientKey(key));
        }
        cluster.start(nodes);
        nodes.get(0).client().putBucket("data", Documents.abd("a b c"));
        Store.OverS3 store = new Store.OverS3(nodes, key);
        Stream.of(PUT, LARGE).forEach(mix -> mix.fill(store));
        MIXES.forEach(mix -> mix.run(store, WARM_UP.dividedBy(30)));
        A.run(store, WARM_UP);
        return store;
    }

    /** Forwards and backwards, so that drift favours none. */
    private static List<Turns> inTurns(Mix mix, List<Store> stores, int rounds) {
        List<Turns> turns = stores.stream()
                .map(store -> new Turns(new Series(), new Series()))
                .toList();
        for (int round = 0; round < rounds; round++) {
            for (int step = 0; step < stores.size(); step++) {
                int index = round % 2 == 0 ? step : stores.size() - 1 - step;
                Mix.Result result = mix.run(stores.get(index), ROUND);
                turns.get(index).rates().add(result.requestsPerSecond());
                turns.get(index).micros().add(result.serverMicrosARequest());
            }
        }
        return turns;
    }
}
