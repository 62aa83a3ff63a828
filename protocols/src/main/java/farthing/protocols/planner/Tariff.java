package farthing.protocols.planner;

import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Route;
import farthing.protocols.layout.Routing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The cost model as tables over the candidate sites, and the prices that break ties. A score is dollars a month, plus
 * a vanishing price for latency and a still smaller one for each site, so one number orders all plans.
 */
final class Tariff {
    // Parts of the cost of sending everything everywhere. Each is far above the next, and the last above rounding.
    private static final double LONGEST_ROUND_TRIP_PART = 1e-8;
    private static final double SITE_PART = 1e-13;
    private static final double ROUNDING_PART = 1e-14;

    final CostModel model;
    final List<String> sites;
    final List<Client> clients = new ArrayList<>();

    /** By k, then site. */
    final double[][] storage;

    /** The candidates where reads start. */
    final long readers;

    final double scorePerMs;
    final double scorePerSite;

    /** Scores closer than this are equal. */
    final double rounding;

    Tariff(CostModel model, List<String> sites, Map<String, Latency> limits) {
        this.model = model;
        this.sites = sites;
        storage = byCode(k -> bySite(site -> model.storageUsd(site, k)));
        long all = allSites();
        double everything = SiteSets.sum(storage[1], all);
        double longestMs = 1;
        long reading = 0;
        for (String name : model.clients()) {
            Client client = new Client(clients.size(), name, limits.getOrDefault(name, Latency.UNLIMITED));
            clients.add(client);
            for (double[] prices : List.of(client.readQuery, client.readPayload[1], client.writePayload[1])) {
                everything += SiteSets.sum(prices, all);
            }
            longestMs = Math.max(longestMs, client.roundTripMs[client.nearestFirst[sites.size() - 1]]);
            reading |= model.hasReads() && sites.contains(name) ? SiteSets.only(sites.indexOf(name)) : 0;
        }
        readers = reading;
        double scale = everything > 0 ? everything : 1;
        scorePerMs = scale * LONGEST_ROUND_TRIP_PART / longestMs;
        scorePerSite = scale * SITE_PART;
        rounding = scale * ROUNDING_PART;
    }

    long allSites() {
        return SiteSets.first(sites.size());
    }

    List<String> names(long chosen) {
        return IntStream.range(0, sites.size())
                .filter(site -> SiteSets.has(chosen, site))
                .mapToObj(sites::get)
                .toList();
    }

    /** The layout with these routes. Sites that no read takes a payload from stand by. */
    Plan plan(Shape shape, long layoutSites, Selection getRoutes, Selection putRoutes) {
        List<Option> gets = getRoutes.options();
        List<Option> puts = putRoutes.options();
        Map<String, Route> routes = new HashMap<>();
        for (int client = 0; client < gets.size(); client++) {
            Option chosen = gets.get(client).plus(puts.get(client));
            routes.put(
                    clients.get(client).name,
                    new Route(
                            names(chosen.read()),
                            names(chosen.sources()),
                            names(chosen.query()),
                            names(chosen.write()),
                            names(chosen.finalizing())));
        }
        long standby = layoutSites & ~getRoutes.union().sources();
        Layout layout = shape.on(names(layoutSites));
        Routing routing = new Routing(routes, Set.copyOf(names(standby)));
        return new Plan(layout, routing, model.predict(layout, routing));
    }

    /** Element i is what all clients pay for an exchange if each has it with the i sites of the pool cheapest for it. */
    double[] cheapestQuorums(Function<Client, double[]> exchange, long pool) {
        double[] total = new double[Long.bitCount(pool) + 1];
        for (Client client : clients) {
            double[] sums = SiteSets.smallestSums(exchange.apply(client), pool);
            for (int size = 1; size < total.length; size++) {
                total[size] += sums[size];
            }
        }
        return total;
    }

    private double[] bySite(ToDoubleFunction<String> value) {
        return sites.stream().mapToDouble(value).toArray();
    }

    private double[][] byCode(IntFunction<double[]> row) {
        double[][] rows = new double[sites.size() + 1][];
        for (int k = 1; k < rows.length; k++) {
            rows[k] = row.apply(k);
        }
        return rows;
    }

    /** One client site's exchanges with each candidate. Those with a payload are by k, then site. */
    final class Client {
        final int index;
        final String name;
        final double share;

        // This site's own limits, which hold beside the policy's targets.
        final double getLimitMs;
        final double putLimitMs;

        final int[] nearestFirst;
        final double[] roundTripMs;
        final double[] readQuery;
        final double[][] readPayload;
        final double[] counterQuery;
        final double[][] writePayload;
        final double[] finalizing;
        final double[] settle;

        private Client(int index, String name, Latency limit) {
            this.index = index;
            this.name = name;
            share = model.share(name);
            getLimitMs = limit.getMs() + Target.ROUNDING_MS;
            putLimitMs = limit.putMs() + Target.ROUNDING_MS;
            roundTripMs = bySite(site -> model.roundTripMs(name, site));
            nearestFirst = IntStream.range(0, sites.size())
                    .boxed()
                    .sorted(Comparator.comparingDouble(site -> sites.get(site).equals(name) ? -1 : roundTripMs[site]))
                    .mapToInt(Integer::intValue)
                    .toArray();
            readQuery = bySite(site -> model.readQueryUsd(name, site));
            readPayload = byCode(k -> bySite(site -> model.readPayloadUsd(name, site, k)));
            counterQuery = bySite(site -> model.counterQueryUsd(name, site));
            writePayload = byCode(k -> bySite(site -> model.writePayloadUsd(name, site, k)));
            finalizing = bySite(site -> model.finalizeUsd(name, site));
            settle = bySite(site -> model.settleUsd(name, site));
        }
    }
}
