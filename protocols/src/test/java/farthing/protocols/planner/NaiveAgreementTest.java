package farthing.protocols.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import farthing.protocols.layout.Layout;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Topology;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** {@code -Dplanner.seeds=N} runs more topologies. */
class NaiveAgreementTest {
    private static final int SEEDS = Integer.getInteger("planner.seeds", 80);

    @Test
    void plansCostWhatTheCheapestOfAllLayoutsCosts() {
        Set<String> reached = new HashSet<>();
        // A code seldom wins on so few sites, so the search for such a case may go on longer.
        for (int seed = 0; seed < (reached.contains("coded") ? SEEDS : 10 * SEEDS); seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            int sites = random.nextInt(2, 6);
            int failures = random.nextInt(sites == 5 ? 1 : 0, (sites + 1) / 2);
            Topology topology = Examples.random(random, sites);
            Workload workload = workload(random, sites);
            Slo slo = slo(random);
            double least = new NaiveSearch(topology, workload, slo, failures, Map.of()).leastUsd();
            reached.addAll(compare(seed, topology, Examples.policy(failures, slo, workload, null), least));
        }
        assertThat(reached).contains("refused", "replicated", "coded", "standby", "mean target costs money");
    }

    @Test
    void routesOnAPinnedLayoutCostWhatTheCheapestOfAllRoutesCost() {
        Set<String> reached = new HashSet<>();
        for (int seed = 0; seed < SEEDS; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Topology topology = Examples.random(random, 6);
            Workload workload = workload(random, 6);
            Slo slo = slo(random);
            Layout pinned = layout(random, topology.siteNames().subList(random.nextInt(1, 4), 6));
            double least = new NaiveSearch(topology, workload, slo, 0, Map.of()).leastUsd(pinned);
            reached.addAll(compare(seed, topology, Examples.policy(0, slo, workload, pinned), least));
        }
        assertThat(reached).contains("refused", "replicated", "coded", "standby", "mean target costs money");
    }

    @Test
    void limitsOfSingleSitesAreKeptAtTheLeastCost() {
        Set<String> reached = new HashSet<>();
        for (int seed = 0; seed < SEEDS; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Topology topology = Examples.random(random, 4);
            Set<String> sites = Set.copyOf(topology.siteNames());
            Workload workload = workload(random, 4);
            Layout pinned = seed % 2 == 0 ? null : layout(random, topology.siteNames());
            Map<String, Latency> limits = new HashMap<>();
            for (String site : List.of("a", "c")) {
                limits.put(site, new Latency(10 * random.nextInt(5, 30), 10 * random.nextInt(20, 70)));
            }
            int failures = pinned == null ? 1 : 0;
            Policy policy = Examples.policy(failures, Slo.NONE, workload, pinned);
            NaiveSearch naive = new NaiveSearch(topology, workload, Slo.NONE, failures, limits);
            double least = pinned == null ? naive.leastUsd() : naive.leastUsd(pinned);
            if (Double.isInfinite(least)) {
                assertThatThrownBy(() -> Planner.plan(topology, policy, sites, "a", limits))
                        .hasMessageContaining("limits of single client sites");
                reached.add("refused");
                continue;
            }
            Prediction limited =
                    Planner.plan(topology, policy, sites, "a", limits).prediction();
            assertThat(limited.usdPerMonth()).as("seed %d", seed).isCloseTo(least, within(1e-6 * (1 + least)));
            limited.latency().forEach((site, latency) -> {
                assertWithin(latency.getMs(), limits.getOrDefault(site, latency).getMs());
                assertWithin(latency.putMs(), limits.getOrDefault(site, latency).putMs());
            });
            boolean dearer = Examples.plan(topology, policy).prediction().usdPerMonth() < 0.999 * least;
            reached.add(dearer ? "limits cost money" : "free limits");
        }
        assertThat(reached).contains("refused", "limits cost money", "free limits");
    }

    /** Returns the kinds of case that this was. */
    private static List<String> compare(int seed, Topology topology, Policy policy, double least) {
        if (Double.isInfinite(least)) {
            assertThatThrownBy(() -> Examples.plan(topology, policy), "seed %d", seed)
                    .isInstanceOf(NoLayoutException.class);
            return List.of("refused");
        }
        Plan plan = Examples.plan(topology, policy);
        assertThat(plan.prediction().usdPerMonth()).as("seed %d", seed).isCloseTo(least, within(1e-6 * (1 + least)));
        assertMeets(plan, policy);
        Slo withoutMeans = new Slo(policy.slo().getMs(), policy.slo().putMs(), null, null);
        Plan unhurried = Examples.plan(
                topology, Examples.policy(policy.tolerate(), withoutMeans, policy.workload(), policy.layout()));
        return List.of(
                plan.layout().payloadsNeeded() > 1 ? "coded" : "replicated",
                plan.routing().standby().isEmpty() ? "all active" : "standby",
                unhurried.prediction().usdPerMonth() < 0.999 * least ? "mean target costs money" : "free mean");
    }

    private static void assertMeets(Plan plan, Policy policy) {
        Layout layout = plan.layout();
        layout.requireSafe();
        assertThat(layout.tolerates()).isGreaterThanOrEqualTo(policy.tolerate());
        Map<String, Double> weights = policy.workload().clients();
        double total =
                weights.values().stream().mapToDouble(Double::doubleValue).sum();
        double getMeanMs = 0;
        double putMeanMs = 0;
        for (String client : weights.keySet()) {
            Examples.assertRouteFits(plan, client, policy.workload().readRatio() > 0);
            Latency latency = plan.prediction().latency().get(client);
            assertWithin(latency.getMs(), policy.slo().getMs());
            assertWithin(latency.putMs(), policy.slo().putMs());
            getMeanMs += weights.get(client) / total * latency.getMs();
            putMeanMs += weights.get(client) / total * latency.putMs();
        }
        assertWithin(getMeanMs, policy.slo().getMeanMs());
        assertWithin(putMeanMs, policy.slo().putMeanMs());
    }

    private static void assertWithin(double ms, Double targetMs) {
        if (targetMs != null) {
            assertThat(ms).isLessThanOrEqualTo(targetMs + 1e-6);
        }
    }

    private static Workload workload(SplittableRandom random, int sites) {
        Map<String, Double> clients = new HashMap<>();
        for (int draw = 0; draw < 4; draw++) {
            clients.put(Examples.name(random.nextInt(sites)), (double) random.nextInt(1, 6));
        }
        double[] readRatios = {0, 0.1, 0.5, 0.9, 0.99, 1};
        long[] sizes = {0, 100, 10_001, 1_000_000};
        long[] counts = {0, 1_000_000, 10_000_000_000L};
        return new Workload(
                100,
                readRatios[random.nextInt(readRatios.length)],
                sizes[random.nextInt(sizes.length)],
                counts[random.nextInt(counts.length)],
                clients);
    }

    private static Slo slo(SplittableRandom random) {
        return new Slo(
                target(random, 100, 300), target(random, 300, 800), target(random, 50, 220), target(random, 200, 600));
    }

    private static Double target(SplittableRandom random, int least, int most) {
        return random.nextBoolean() ? null : Double.valueOf(random.nextInt(least, most));
    }

    /** Safe, and often with larger quorums than it needs. */
    private static Layout layout(SplittableRandom random, List<String> sites) {
        int past = sites.size() + 1;
        int query = random.nextInt(1, past);
        int overlapping = random.nextInt(past - query, past);
        if (random.nextBoolean()) {
            return new Layout.Abd(sites, query, overlapping);
        }
        int k = random.nextInt(1, past);
        return new Layout.Cas(sites, k, query, random.nextInt(k, past), overlapping, sites.size());
    }
}
