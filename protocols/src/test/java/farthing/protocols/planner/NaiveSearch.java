package farthing.protocols.planner;

import farthing.protocols.layout.Layout;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Topology;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The least cost by trying everything: every safe quorum size, standby set and route. It shares no code with the
 * planner, and counts bytes message by message. Sets of sites are the bits of an int.
 */
final class NaiveSearch {
    private final Topology topology;
    private final Workload workload;
    private final Slo slo;
    private final int failures;
    private final Map<String, Latency> limits;
    private final List<String> names;
    private final int[] clients;
    private final double[] shares;
    private final double[][] prices;
    private final double[][] roundTrips;

    private record Sizes(boolean coded, int k, int query, int write, int finalizing) {}

    /** The workload must name its clients. */
    NaiveSearch(Topology topology, Workload workload, Slo slo, int failures, Map<String, Latency> limits) {
        this.limits = limits;
        this.topology = topology;
        this.workload = workload;
        this.slo = slo;
        this.failures = failures;
        names = topology.siteNames();
        shares = names.stream()
                .mapToDouble(name -> workload.clients().getOrDefault(name, 0.0))
                .toArray();
        double total = Arrays.stream(shares).sum();
        Arrays.setAll(shares, site -> shares[site] / total);
        clients = IntStream.range(0, names.size())
                .filter(site -> shares[site] > 0)
                .toArray();
        prices = new double[names.size()][names.size()];
        roundTrips = new double[names.size()][names.size()];
        for (int from = 0; from < names.size(); from++) {
            for (int to = 0; to < names.size(); to++) {
                prices[from][to] = topology.egressUsdPerGb(names.get(from), names.get(to));
                roundTrips[from][to] = topology.roundTripMs(names.get(from), names.get(to));
            }
        }
    }

    /** Infinite if no layout meets the targets. */
    double leastUsd() {
        double least = Double.POSITIVE_INFINITY;
        for (int sites = 1; sites < 1 << names.size(); sites++) {
            for (Sizes sizes : safeSizes(Integer.bitCount(sites))) {
                least = Math.min(least, leastUsd(sites, sizes));
            }
        }
        return least;
    }

    double leastUsd(Layout pinned) {
        int sites = pinned.sites().stream()
                .mapToInt(site -> 1 << names.indexOf(site))
                .sum();
        return leastUsd(
                sites,
                pinned instanceof Layout.Cas cas
                        ? new Sizes(true, cas.k(), cas.query(), cas.prewrite(), cas.finalizing())
                        : new Sizes(false, 1, pinned.queryQuorum(), pinned.settleQuorum(), 0));
    }

    private Set<Sizes> safeSizes(int n) {
        Set<Sizes> safe = new LinkedHashSet<>();
        int largest = n - failures;
        for (int query = 1; query <= largest; query++) {
            for (int write = 1; write <= largest; write++) {
                if (query + write > n) {
                    safe.add(new Sizes(false, 1, query, write, 0));
                }
                for (int finalizing = 1; finalizing <= largest; finalizing++) {
                    for (int fetch = 1; fetch <= largest; fetch++) {
                        for (int k = 1; k <= n; k++) {
                            if (query + finalizing > n && query + fetch > n && write + fetch >= n + k) {
                                safe.add(new Sizes(true, k, query, write, finalizing));
                            }
                        }
                    }
                }
            }
        }
        return safe;
    }

    private double leastUsd(int sites, Sizes sizes) {
        long payload = (workload.objectBytes() + sizes.k() - 1) / sizes.k();
        double least = Double.POSITIVE_INFINITY;
        for (int active : subsets(sites)) {
            double gets = cheapest(client -> gets(client, sites, active, sizes, payload), slo.getMeanMs());
            for (int storing : subsets(sites)) {
                if ((active & ~storing) == 0 && Double.isFinite(gets)) {
                    double puts =
                            cheapest(client -> puts(client, sites, active, storing, sizes, payload), slo.putMeanMs());
                    double storagePrice = IntStream.range(0, names.size())
                            .filter(site -> (storing >> site & 1) == 1)
                            .mapToDouble(site -> topology.sites().get(site).storageUsdPerGbMonth())
                            .sum();
                    least = Math.min(
                            least,
                            gets
                                    + puts
                                    + storagePrice * workload.objects() * (payload + MessageBytes.STORED_RECORD) / 1e9);
                }
            }
        }
        return least;
    }

    /** The least cost at each latency. */
    private Map<Double, Double> gets(int client, int sites, int active, Sizes sizes, long payload) {
        Map<Double, Double> costs = new HashMap<>();
        boolean local = !sizes.coded() && (sites >> client & 1) == 1 && workload.readRatio() > 0;
        for (int read : subsets(sites, Math.max(sizes.query(), sizes.k()))) {
            for (int sources : subsets(read & active, sizes.k())) {
                double ms = slowest(client, read);
                if ((!local || sources == 1 << client)
                        && (slo.getMs() == null || ms <= slo.getMs())
                        && ms <= limit(client).getMs()) {
                    double priced = exchange(client, read, MessageBytes.QUERY_REQUEST, MessageBytes.QUERY_REPLY)
                            + exchange(
                                    client, sources, 0, payload + MessageBytes.SOURCE_REPLY - MessageBytes.QUERY_REPLY);
                    costs.merge(ms, monthly(client, workload.readRatio(), priced), Math::min);
                }
            }
        }
        return costs;
    }

    private Map<Double, Double> puts(int client, int sites, int active, int storing, Sizes sizes, long payload) {
        Map<Double, Double> costs = new HashMap<>();
        int[] queries = subsets(sites, sizes.query());
        int[] finalizings = subsets(sites, sizes.finalizing());
        for (int write : subsets(storing, sizes.write())) {
            for (int finalizing : finalizings) {
                double afterQuery = exchange(
                                client, write | active, MessageBytes.WRITE_REQUEST + payload, MessageBytes.WRITE_REPLY)
                        + exchange(client, finalizing, MessageBytes.FINALIZE_REQUEST, MessageBytes.FINALIZE_REPLY)
                        + exchange(client, write | active | finalizing, MessageBytes.SETTLE_REQUEST, 0);
                for (int query : queries) {
                    double ms = slowest(client, query) + slowest(client, write) + slowest(client, finalizing);
                    if ((slo.putMs() == null || ms <= slo.putMs())
                            && ms <= limit(client).putMs()) {
                        double priced =
                                exchange(client, query, MessageBytes.COUNTER_REQUEST, MessageBytes.COUNTER_REPLY)
                                        + afterQuery;
                        costs.merge(ms, monthly(client, 1 - workload.readRatio(), priced), Math::min);
                    }
                }
            }
        }
        return costs;
    }

    private double cheapest(IntFunction<Map<Double, Double>> costsOf, Double meanMs) {
        return cheapest(Arrays.stream(clients).mapToObj(costsOf).toList(), 0, meanMs == null ? 1e9 : meanMs + 1e-7);
    }

    private double cheapest(List<Map<Double, Double>> costs, int next, double leftMs) {
        if (next == clients.length) {
            return leftMs >= 0 ? 0 : Double.POSITIVE_INFINITY;
        }
        double least = Double.POSITIVE_INFINITY;
        for (Map.Entry<Double, Double> choice : costs.get(next).entrySet()) {
            double rest = cheapest(costs, next + 1, leftMs - shares[clients[next]] * choice.getKey());
            least = Math.min(least, choice.getValue() + rest);
        }
        return least;
    }

    private Latency limit(int client) {
        return limits.getOrDefault(names.get(client), new Latency(1e9, 1e9));
    }

    private double monthly(int client, double ratio, double pricedBytes) {
        return workload.requestsPerSecond() * 730 * 3600 * shares[client] * ratio * pricedBytes / 1e9;
    }

    private double exchange(int client, int sites, long sent, long returned) {
        double priced = 0;
        for (int site = 0; site < shares.length; site++) {
            priced += (sites >> site & 1) * (sent * prices[client][site] + returned * prices[site][client]);
        }
        return priced;
    }

    private double slowest(int client, int sites) {
        double ms = 0;
        for (int site = 0; site < shares.length; site++) {
            ms = Math.max(ms, (sites >> site & 1) * roundTrips[client][site]);
        }
        return ms;
    }

    private static int[] subsets(int sites) {
        return IntStream.rangeClosed(0, sites)
                .filter(subset -> (subset & ~sites) == 0)
                .toArray();
    }

    private static int[] subsets(int sites, int size) {
        return Arrays.stream(subsets(sites))
                .filter(subset -> Integer.bitCount(subset) == size)
                .toArray();
    }
}
