package farthing.protocols.planner;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Route;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import java.util.ArrayList;
import java.util.Arrays;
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

    static void assertRouteFits(Plan plan, String client, boolean reads) {
        Layout layout = plan.layout();
        Route route = plan.routing().from(client);
        int k = layout.payloadsNeeded();
        assertThat(route.read()).hasSize(Math.max(layout.queryQuorum(), k)).isSubsetOf(layout.sites());
        assertThat(route.sources())
                .hasSize(k)
                .isSubsetOf(route.read())
                .noneMatch(plan.routing().standby()::contains);
        assertThat(route.query()).hasSize(layout.queryQuorum()).isSubsetOf(layout.sites());
        assertThat(route.write()).isSubsetOf(layout.sites());
        if (layout instanceof Layout.Cas cas) {
            assertThat(route.write()).hasSize(cas.prewrite());
            assertThat(route.finalizing()).hasSize(cas.finalizing()).isSubsetOf(layout.sites());
        } else {
            assertThat(route.write()).hasSize(layout.settleQuorum());
            assertThat(route.finalizing()).isEmpty();
            if (reads && layout.sites().contains(client)) {
                assertThat(route.sources()).containsExactly(client);
            }
        }
    }

    /** Sites on five continents and in three clouds. Traffic is cheapest within both, and dear from two continents. */
    static Topology globe(SplittableRandom random, int count) {
        double[][] continents = {{0, 0}, {90, 10}, {210, 40}, {20, 120}, {150, 170}};
        int[] continent = random.ints(count, 0, continents.length).toArray();
        int[] cloud = random.ints(count, 0, 3).toArray();
        double[] east = random.doubles(count, 0, 50).toArray();
        double[] south = random.doubles(count, 0, 30).toArray();
        Arrays.setAll(east, site -> east[site] + continents[continent[site]][0]);
        Arrays.setAll(south, site -> south[site] + continents[continent[site]][1]);
        List<Site> sites = new ArrayList<>();
        Map<String, Map<String, Double>> roundTrips = new HashMap<>();
        for (int from = 0; from < count; from++) {
            double internet = 0.08 + 0.01 * cloud[from] + (continent[from] > 2 ? 0.06 : 0);
            Map<String, Double> prices = new HashMap<>();
            Map<String, Double> row = new HashMap<>();
            for (int to = 0; to < count; to++) {
                row.put(name(to), 2 + Math.rint(Math.hypot(east[from] - east[to], south[from] - south[to])));
                if (cloud[from] == cloud[to]) {
                    prices.put(name(to), continent[from] == continent[to] ? 0.02 : internet / 2);
                }
            }
            sites.add(new Site(name(from), internet, prices, random.nextDouble(0.09, 0.11)));
            roundTrips.put(name(from), row);
        }
        return new Topology(sites, roundTrips);
    }

    static String name(int site) {
        return String.valueOf((char) ('a' + site));
    }

    static Plan plan(Topology topology, Policy policy) {
        return Planner.plan(topology, policy, Set.copyOf(topology.siteNames()), "a", Map.of());
    }

    static Policy policy(int failures, Slo slo, Workload workload, Layout pinned) {
        return new Policy(failures, slo, workload, pinned, Map.of(), null, null);
    }
}
