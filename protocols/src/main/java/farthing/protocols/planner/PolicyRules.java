package farthing.protocols.planner;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.layout.Layout;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Topology;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Refuses a policy that contradicts itself, the topology or the cluster. */
final class PolicyRules {
    private PolicyRules() {}

    static void check(Topology topology, Policy policy, Set<String> sitesWithNodes, int failures) {
        if (failures < 0) {
            throw new InvalidInputException("tolerate must be 0 or more, but is " + failures);
        }
        List<String> allowed = policy.allowedSites();
        if (allowed != null) {
            if (allowed.isEmpty()) {
                throw new InvalidInputException("allowedSites must name at least one site");
            }
            requireKnown(topology, "allowedSites", allowed);
        }
        Workload workload = policy.workload();
        if (workload != null) {
            checkClients(topology, workload.clients());
        }
        Layout pinned = policy.layout();
        if (pinned != null) {
            requireKnown(topology, "layout.sites", pinned.sites());
            if (policy.tuner() != null && !(pinned instanceof Layout.Abd)) {
                throw new InvalidInputException("objective throughput tunes ABD quorums, but layout.protocol is cas");
            }
            checkQuorums(pinned, failures);
            checkPlaces(pinned, allowed, sitesWithNodes);
        }
        if (!policy.overrides().isEmpty()) {
            checkOverrides(policy, failures);
        }
    }

    static void requireKnown(Topology topology, String field, Collection<String> sites) {
        for (String site : sites) {
            if (!topology.hasSite(site)) {
                throw new InvalidInputException(field + ": unknown site '" + site + "'; the sites are "
                        + String.join(", ", topology.siteNames()));
            }
        }
    }

    private static void checkClients(Topology topology, Map<String, Double> clients) {
        requireKnown(topology, "workload.clients", new TreeSet<>(clients.keySet()));
        if (!clients.isEmpty() && clients.values().stream().noneMatch(weight -> weight > 0)) {
            throw new InvalidInputException("workload.clients must give at least one site a weight above 0");
        }
    }

    private static void checkQuorums(Layout layout, int failures) {
        layout.requireSafe();
        if (layout.tolerates() < failures) {
            throw new InvalidInputException("every quorum must be at most N - tolerate = " + layout.size() + " - "
                    + failures + ", but one is " + layout.largestQuorum() + "; these quorums allow tolerate "
                    + layout.tolerates());
        }
    }

    private static void checkPlaces(Layout layout, @Nullable List<String> allowed, Set<String> sitesWithNodes) {
        for (String site : layout.sites()) {
            if (allowed != null && !allowed.contains(site)) {
                throw new InvalidInputException("layout.sites: '" + site + "' is not in allowedSites");
            }
            if (!sitesWithNodes.contains(site)) {
                throw new InvalidInputException("layout.sites: '" + site + "' has no node");
            }
        }
    }

    private static void checkOverrides(Policy policy, int failures) {
        if (!(policy.layout() instanceof Layout.Abd layout)) {
            throw new InvalidInputException("overrides need a pinned layout with protocol abd");
        }
        if (policy.overrides().size() > Policy.MAX_OVERRIDES) {
            throw new InvalidInputException("overrides may name at most " + Policy.MAX_OVERRIDES + " keys, but names "
                    + policy.overrides().size());
        }
        new TreeMap<>(policy.overrides()).forEach((key, quorums) -> {
            try {
                checkQuorums(quorums.on(layout.sites()), failures);
            } catch (InvalidInputException mistake) {
                throw new InvalidInputException("overrides, key '" + key + "': " + mistake.getMessage());
            }
        });
    }
}
