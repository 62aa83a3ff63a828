package farthing.protocols.planner;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Routing;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Topology;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Turns a policy into a plan. The same arguments always give the same plan. */
public final class Planner {
    /** The search is exhaustive, and each further site multiplies it. */
    public static final int MAX_SEARCHED_SITES = 10;

    private Planner() {}

    /**
     * The cheapest plan that meets the policy.
     *
     * @param sitesWithNodes the sites that can hold a replica now
     * @param creatorSite the site that a bucket without workload or layout is placed around
     * @throws NoLayoutException if no layout meets {@code slo} or {@code tolerate}
     * @throws InvalidInputException if the policy is wrong in any other way
     */
    public static Plan plan(Topology topology, Policy policy, Set<String> sitesWithNodes, String creatorSite) {
        return plan(topology, policy, sitesWithNodes, creatorSite, Map.of());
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
        int failures = tolerate(topology, policy);
        PolicyRules.check(topology, policy, sitesWithNodes, failures);
        Layout pinned = policy.layout();
        Workload workload = policy.workload();
        if (workload == null) {
            Layout layout = pinned != null
                    ? pinned
                    : nearestMajority(
                            topology, candidates(topology, policy, sitesWithNodes, failures), creatorSite, failures);
            return new Plan(layout, Routing.NEAREST, null);
        }
        CostModel model = new CostModel(topology, workload, sitesWithNodes);
        if (pinned != null) {
            Tariff tariff = new Tariff(model, pinned.sites(), limits);
            return new Search(tariff, policy.slo(), Placements.pinned(tariff, policy.slo(), Shape.of(pinned))).run();
        }
        List<String> candidates = candidates(topology, policy, sitesWithNodes, failures);
        if (candidates.size() > MAX_SEARCHED_SITES) {
            throw new InvalidInputException("the planner searches at most " + MAX_SEARCHED_SITES + " sites, but "
                    + candidates.size() + " could hold this bucket; name up to " + MAX_SEARCHED_SITES
                    + " of them in allowedSites, or pin a layout");
        }
        Tariff tariff = new Tariff(model, candidates, limits);
        return new Search(tariff, policy.slo(), Placements.all(tariff, policy.slo(), failures)).run();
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

    private static Layout nearestMajority(Topology topology, List<String> candidates, String creator, int failures) {
        PolicyRules.requireKnown(topology, "the creator's site", List.of(creator));
        List<String> sites = candidates.stream()
                .sorted(Comparator.comparingDouble(
                        site -> site.equals(creator) ? -1 : topology.roundTripMs(creator, site)))
                .limit(2L * failures + 1)
                .toList();
        return new Layout.Abd(sites, failures + 1, failures + 1);
    }
}
