package farthing.multijvm.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Farthing and etcd across five regions with the same delays, and a client at each. */
class RegionsBenchmark {
    private static final String NAMES = "tokyo frankfurt virginia saopaulo oregon";
    private static final List<String> SITES = Documents.names(NAMES);
    private static final int CLIENTS_A_SITE = 3;
    private static final int REQUESTS_A_CLIENT = 34;
    private static final byte[] VALUE = Values.of("value", 1 << 10);

    /** Sorted milliseconds for each site, and the bytes between sites for each request. */
    private record Times(List<double[]> bySite, long bytes) {
        double at(int site, int percentile) {
            return bySite.get(site)[(bySite.get(site).length - 1) * percentile / 100];
        }

        String show(int site) {
            return String.format(Locale.ROOT, "%.0f, %.0f", at(site, 50), at(site, 99));
        }

        double meanMedian() {
            return IntStream.range(0, SITES.size())
                    .mapToDouble(site -> at(site, 50))
                    .average()
                    .orElseThrow();
        }
    }

    @RegisterExtension
    final Testbed bed = new Testbed();

    private JsonNode roundTrips;

    @Test
    void besideEtcdAndThePhysicalLimit() throws IOException {

        Cluster cluster = bed.cluster("{}").withTopology(Documents.builtInRegions());
        List<Node> nodes = cluster.prepare(NAMES);
        nodes.forEach(node -> node.withFlag("--emulate-wan"));
        cluster.start(nodes);
        roundTrips = nodes.get(0).client().admin("topology").path("rttMs");
        nodes.get(0).client().putBucket("data", Documents.abd(NAMES));
        Store farthing = new Store.OverS3(nodes, null);
        new Mix("warm-up", 0, false, 1 << 10, 400).fill(farthing);
        new Mix("warm-up", 0.8, false, 1 << 10, 400).run(farthing, Duration.ofSeconds(12));
        Times puts = measure(farthing, true, () -> Sockets.bytesBetween(nodes));
        Times gets = measure(farthing, false, () -> Sockets.bytesBetween(nodes));
        cluster.close();

        DelayedPorts ports = bed.own(new DelayedPorts(SITES.size(), this::roundTripMs));
        Etcd etcd = bed.own(new Etcd(
                        bed.folder().resolve("etcd"),
                        ports.listening,
                        ports.called,
                        "--heartbeat-interval=250",
                        "--election-timeout=2500"))
                .awaitReady();
        etcd.leadFrom(SITES.indexOf("virginia"));
        new Mix("warm-up", 0, false, 1 << 10, 400).fill(etcd.overGrpc());
        Times etcdPuts = measure(etcd.overGrpc(), true, ports.bytes::sum);
        Times etcdGets = measure(etcd.overGrpc(), false, ports.bytes::sum);

        System.out.println("| Site | Limit | GET | etcd's | PUT | etcd's |");
        SoftAssertions targets = new SoftAssertions();
        for (int site = 0; site < SITES.size(); site++) {
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %.0f | %s | %s | %s | %s |%n",
                    SITES.get(site),
                    limit(site),
                    gets.show(site),
                    etcdGets.show(site),
                    puts.show(site),
                    etcdPuts.show(site));
            targets.assertThat(gets.at(site, 50)).as(SITES.get(site)).isLessThanOrEqualTo(limit(site) * 1.05 + 2);
        }
        System.out.printf(
                Locale.ROOT,
                "| Mean of the medians | | %.0f | %.0f | %.0f | %.0f |%n",
                gets.meanMedian(),
                etcdGets.meanMedian(),
                puts.meanMedian(),
                etcdPuts.meanMedian());
        System.out.printf(
                Locale.ROOT,
                "| Bytes between sites, a request | | %,d | %,d | %,d | %,d |%n",
                gets.bytes(),
                etcdGets.bytes(),
                puts.bytes(),
                etcdPuts.bytes());
        targets.assertThat(etcd.leader()).isEqualTo(SITES.indexOf("virginia"));
        targets.assertThat(gets.meanMedian()).isLessThan(etcdGets.meanMedian());
        targets.assertAll();
    }

    /** Each site reads what its neighbour wrote. */
    private static Times measure(Store store, boolean writing, LongSupplier bytes) {
        List<double[]> millis = SITES.stream()
                .map(site -> new double[CLIENTS_A_SITE * REQUESTS_A_CLIENT])
                .toList();
        int clients = SITES.size() * CLIENTS_A_SITE;
        long before = bytes.getAsLong();
        Load.run(clients, clients, client -> {
            try (Store.Session session = store.connect(client / CLIENTS_A_SITE)) {
                for (int index = 0; index < REQUESTS_A_CLIENT; index++) {
                    long start = System.nanoTime();
                    if (writing) {
                        session.put(client + "-" + index, VALUE);
                    } else {
                        assertThat(session.get((client + CLIENTS_A_SITE) % clients + "-" + index))
                                .isEqualTo(VALUE.length);
                    }
                    millis.get(client / CLIENTS_A_SITE)[client % CLIENTS_A_SITE * REQUESTS_A_CLIENT + index] =
                            1_000 * Load.secondsSince(start);
                }
            }
        });
        millis.forEach(Arrays::sort);
        return new Times(millis, (bytes.getAsLong() - before) / ((long) clients * REQUESTS_A_CLIENT));
    }

    /** One round trip to the nearest majority. */
    private double limit(int site) {
        return IntStream.range(0, SITES.size())
                .mapToDouble(other -> roundTripMs(site, other))
                .sorted()
                .toArray()[SITES.size() / 2];
    }

    private double roundTripMs(int from, int to) {
        JsonNode given = roundTrips.path(SITES.get(from)).path(SITES.get(to));
        return from == to
                ? 0
                : given.asDouble(
                        roundTrips.path(SITES.get(to)).path(SITES.get(from)).asDouble());
    }
}
