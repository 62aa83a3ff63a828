package farthing.protocols.planner;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Route;
import farthing.protocols.layout.Routing;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.replication.Replication;
import farthing.protocols.topology.Topology;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Turns a policy into a plan. The same arguments always give the same plan. */
public final class Planner {
    private Planner() {}

    /**
     * The cheapest plan that meets the policy, or one with {@link Headroom}. Among more than ten sites, it is the
     * cheapest that a local search finds.
     *
     * @param sitesWithNodes the sites that can hold a replica now
     * @param creatorSite the site that a bucket without workload or layout is placed around
     * @throws NoLayoutException if no layout meets {@code slo} or {@code tolerate}
     * @throws InvalidInputException if the policy is wrong in any other way
     */
    public static Plan plan(Topology topology, Policy policy, Set<String> sitesWithNodes, String creatorSite) {
        if (policy.eventual() != null) {
            return eventual(topology, policy, sitesWithNodes);
        }
        if (policy.isVolatile()) {
            return forCache(topology, policy, sitesWithNodes, creatorSite);
        }
        if (policy.tuner() != null) {
            return forThroughput(topology, policy, sitesWithNodes, creatorSite);
        }
        Function<Slo, Plan> cheapest =
                slo -> plan(topology, policy.withSlo(slo), sitesWithNodes, creatorSite, Map.of());
        Plan plan = cheapest.apply(policy.slo());
        // A second local search would take seconds.
        return sitesWithNodes.size() > Solver.MAX_EXHAUSTIVE_SITES
                ? plan
                : Headroom.preferred(plan, policy.slo(), cheapest);
    }

    /**
     * The cheapest plan that meets the policy and keeps each client site within its own limits, which are inclusive.
     * Like the policy's targets, they bind only sites that the workload has requests from.
     */
    public static Plan plan(
            Topology topology,
            Policy policy,
            Set<String> sitesWithNodes,
            String creatorSite,
            Map<String, Latency> limits) {
        int failures = checkedFailures(topology, policy, sitesWithNodes);
        Layout pinned = policy.layout();
        Workload workload = policy.plannedWorkload(sitesWithNodes.size());
        if (workload == null) {
            Layout layout = pinned != null
                    ? pinned
                    : nearestMajority(
                            topology,
                            candidates(topology, policy, sitesWithNodes, failures),
                            creatorSite,
                            2L * failures + 1);
            return new Plan(layout, Routing.NEAREST, null);
        }
        CostModel model = new CostModel(topology, workload, sitesWithNodes);
        return solver(topology, policy, sitesWithNodes, model, limits).solve(policy.slo());
    }

    /** The plan, with its latency during failures and the baselines, which take searches of their own. */
    public static PlanReport report(Topology topology, Policy policy, Set<String> sitesWithNodes, String creatorSite) {
        Plan plan = plan(topology, policy, sitesWithNodes, creatorSite);
        int failures = tolerate(topology, policy);
        Workload workload = policy.plannedWorkload(sitesWithNodes.size());
        if (policy.isVolatile()) {
            Set<String> sites = Set.copyOf(candidates(topology, policy, sitesWithNodes, 0));
            return new PlanReport(
                    plan,
                    0,
                    Map.of(),
                    List.of(),
                    workload == null ? List.of() : Medium.compare(topology, workload, sites));
        }
        if (workload == null) {
            return new PlanReport(plan, failures, Map.of(), List.of(), null);
        }
        CostModel model = new CostModel(topology, workload, sitesWithNodes);
        Outage outage = new Outage(model, plan, failures);
        Map<String, Latency> degraded = model.clients().stream().collect(Collectors.toMap(site -> site, outage::worst));
        Tariff tariff = new Tariff(model, candidates(topology, policy, sitesWithNodes, failures), Map.of());
        return new PlanReport(plan, failures, degraded, new Baselines(tariff, failures, policy.slo()).all(), null);
    }

    /**
     * The cost at each latency target.
     *
     * @param chosen the plan for the same arguments
     * @throws InvalidInputException if the policy has no workload, or is of a cache bucket
     */
    public static TradeOffs tradeOffs(Topology topology, Policy policy, Set<String> sitesWithNodes, Plan chosen) {
        Workload workload = policy.plannedWorkload(sitesWithNodes.size());
        if (workload == null || policy.isVolatile()) {
            throw new InvalidInputException(
                    "the cost at each latency target needs a linearizable policy with a workload");
        }
        CostModel model = new CostModel(topology, workload, sitesWithNodes);
        Solver solver = solver(topology, policy, sitesWithNodes, model, Map.of());
        return new TradeOffs(
                new TradeOffSweep(solver, policy.slo(), Target.GET).around(chosen),
                new TradeOffSweep(solver, policy.slo(), Target.PUT).around(chosen));
    }

    /** The site failures to survive: as given, else 1, or 0 where the allowed sites or a pinned layout give no more. */
    public static int tolerate(Topology topology, Policy policy) {
        Integer given = policy.tolerate();
        if (given != null) {
            return given;
        }
        Layout pinned = policy.layout();
        boolean survivesOne = pinned != null
                ? pinned.tolerates() >= 1
                : allowed(topology, policy).size() >= 3;
        return survivesOne ? 1 : 0;
    }

    /** What {@link #tolerate} gives, once the policy has passed its rules. */
    private static int checkedFailures(Topology topology, Policy policy, Set<String> sitesWithNodes) {
        int failures = tolerate(topology, policy);
        PolicyRules.check(topology, policy, sitesWithNodes, failures);
        return failures;
    }

    /** A cache bucket's groups stay empty, and are there so that it is created and deleted as any bucket is. */
    private static Plan forCache(Topology topology, Policy policy, Set<String> sitesWithNodes, String creator) {
        int failures = Math.min(1, (sitesWithNodes.size() - 1) / 2);
        PolicyRules.check(topology, policy, sitesWithNodes, failures);
        List<String> sites = candidates(topology, Policy.DEFAULT, sitesWithNodes, failures);
        return new Plan(nearestMajority(topology, sites, creator, 2L * failures + 1), Routing.NEAREST, null);
    }

    /** Every site that may hold data takes part, and each other site is served by the nearest of them. */
    private static Plan eventual(Topology topology, Policy policy, Set<String> sitesWithNodes) {
        int failures = checkedFailures(topology, policy, sitesWithNodes);
        List<String> sites = candidates(topology, policy, sitesWithNodes, failures);
        Map<String, Route> routes = new HashMap<>();
        for (String client : topology.siteNames()) {
            if (!sites.contains(client)) {
                routes.put(
                        client,
                        new Route(
                                List.of(Replication.home(topology, sites, client)),
                                List.of(),
                                List.of(),
                                List.of(),
                                List.of()));
            }
        }
        return new Plan(new Layout.Eventual(sites, failures + 1, 0), new Routing(routes, Set.of()), null);
    }

    /** Two sites more than the failures need leave the tuner a choice of quorums. */
    private static Plan forThroughput(Topology topology, Policy policy, Set<String> sitesWithNodes, String creator) {
        int failures = checkedFailures(topology, policy, sitesWithNodes);
        Layout pinned = policy.layout();
        Layout layout = pinned != null
                ? pinned
                : nearestMajority(
                        topology, candidates(topology, policy, sitesWithNodes, failures), creator, 2L * failures + 3);
        Workload workload = policy.plannedWorkload(sitesWithNodes.size());
        if (workload != null) {
            // Only for its refusal, which names the target that the layout misses.
            Tariff tariff = new Tariff(new CostModel(topology, workload, sitesWithNodes), layout.sites(), Map.of());
            new Solver(tariff, failures, Shape.of(layout)).solve(policy.slo());
        }
        return ThroughputPlans.of(topology, policy, sitesWithNodes, layout);
    }

    private static Solver solver(
            Topology topology,
            Policy policy,
            Set<String> sitesWithNodes,
            CostModel model,
            Map<String, Latency> limits) {
        int failures = tolerate(topology, policy);
        Layout pinned = policy.layout();
        List<String> sites = pinned != null ? pinned.sites() : candidates(topology, policy, sitesWithNodes, failures);
        return new Solver(new Tariff(model, sites, limits), failures, pinned == null ? null : Shape.of(pinned));
    }

    private static List<String> allowed(Topology topology, Policy policy) {
        List<String> allowed = policy.allowedSites();
        return topology.siteNames().stream()
                .filter(site -> allowed == null || allowed.contains(site))
                .toList();
    }

    private static List<String> candidates(Topology topology, Policy policy, Set<String> sitesWithNodes, int failures) {
        List<String> candidates = allowed(topology, policy).stream()
                .filter(sitesWithNodes::contains)
                .toList();
        if (candidates.isEmpty()) {
            throw new NoLayoutException("too few sites for tolerate " + failures + ": no allowed site has a node");
        }
        long needed = 2L * failures + 1;
        if (candidates.size() < needed) {
            throw new NoLayoutException("too few sites for tolerate " + failures + ": it needs " + needed
                    + ", and only " + candidates.size() + " can hold data (" + String.join(", ", candidates)
                    + "); the nearest that can be met is tolerate " + (candidates.size() - 1) / 2);
        }
        return candidates;
    }

    private static Layout nearestMajority(Topology topology, List<String> candidates, String creator, long replicas) {
        PolicyRules.requireKnown(topology, "the creator's site", List.of(creator));
        List<String> sites = topology.nearestFirst(creator, candidates).stream()
                .limit(replicas)
                .toList();
        return new Layout.Abd(sites, (sites.size() + 1) / 2, sites.size() / 2 + 1);
    }
}
