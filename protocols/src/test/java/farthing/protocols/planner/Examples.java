package farthing.protocols.planner;

import farthing.protocols.layout.Layout;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** Topologies for tests, with sites named a, b, c and so on. */
final class Examples {
    private Examples() {}

    /** Sites 10 ms apart in a row, all at the same prices. */
    static Topology row(int count, double egressUsdPerGb, double storageUsdPerGbMonth) {
        List<Site> sites = new ArrayList<>();
        Map<String, Map<String, Double>> roundTrips = new HashMap<>();
        for (int from = 0; from < count; from++) {
            sites.add(new Site(name(from), egressUsdPerGb, Map.of(), storageUsdPerGbMonth));
            Map<String, Double> row = new HashMap<>();
            for (int to = 0; to < from; to++) {
                row.put(name(to), 10.0 * (from - to));
            }
            roundTrips.put(name(from), row);
        }
        return new Topology(sites, roundTrips);
    }

    /** Round trips differ by direction, and half of the topologies are priced by pair. Few values make ties common. */
    static Topology random(SplittableRandom random, int count) {
        boolean byPair = random.nextBoolean();
        List<Site> sites = new ArrayList<>();
        Map<String, Map<String, Double>> roundTrips = new HashMap<>();
        for (int from = 0; from < count; from++) {
            Map<String, Double> prices = new HashMap<>();
            Map<String, Double> row = new HashMap<>();
            for (int to = 0; to < count; to++) {
                row.put(name(to), 10.0 * random.nextInt(1, 30));
                if (byPair) {
                    prices.put(name(to), 0.01 * random.nextInt(0, 16));
                }
            }
            sites.add(new Site(name(from), 0.02 * random.nextInt(1, 8), prices, 0.02 * random.nextInt(1, 8)));
            roundTrips.put(name(from), row);
        }
        return new Topology(sites, roundTrips);
    }

    static String name(int site) {
        return String.valueOf((char) ('a' + site));
    }

    static Plan plan(Topology topology, Policy policy) {
        return Planner.plan(topology, policy, Set.copyOf(topology.siteNames()), "a");
    }

    static Policy policy(int failures, Slo slo, Workload workload, Layout pinned) {
        return new Policy(failures, slo, workload, pinned, Map.of(), null, null);
    }
}
