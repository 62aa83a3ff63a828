package farthing.protocols.directory;

import farthing.protocols.journal.Voters;
import farthing.protocols.node.NodeId;
import farthing.protocols.topology.Topology;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Chooses the journal's voters: up to five, in different and central sites, changing as few as it can. */
final class VoterChoice {
    private VoterChoice() {}

    static List<NodeId> choose(Topology topology, Map<NodeId, NodeEntry> nodes, List<NodeId> present) {
        // A lost voter may come back, so it keeps its vote unless an active node can take it.
        List<NodeEntry> candidates = nodes.values().stream()
                .filter(node ->
                        node.isActive() || (node.status() == NodeEntry.Status.LOST && present.contains(node.id())))
                .sorted(Comparator.comparing((NodeEntry node) -> !node.isActive())
                        .thenComparingInt(
                                node -> present.contains(node.id()) ? present.indexOf(node.id()) : present.size())
                        .thenComparingDouble(
                                node -> remoteness(topology, node.member().site())))
                .toList();
        boolean oneForEachSite =
                candidates.stream().map(node -> node.member().site()).distinct().count() >= 3;
        Set<String> sites = new HashSet<>();
        List<NodeId> chosen = new ArrayList<>();
        List<NodeId> sharingSites = new ArrayList<>();
        for (NodeEntry node : candidates) {
            boolean firstAtSite = sites.add(node.member().site());
            (firstAtSite && (oneForEachSite || node.isActive()) ? chosen : sharingSites).add(node.id());
        }
        if (!oneForEachSite) {
            chosen.addAll(sharingSites);
        }
        // A fourth voter makes the majority larger and survives no further failure.
        int count = chosen.size() == 4 ? 3 : Math.min(chosen.size(), Voters.MAX_NODES);
        List<NodeId> wanted = List.copyOf(chosen.subList(0, count));
        return wanted.isEmpty() || Set.copyOf(wanted).equals(Set.copyOf(present)) ? present : wanted;
    }

    private static double remoteness(Topology topology, String site) {
        return topology.sites().stream()
                .mapToDouble(other -> topology.roundTripMs(site, other.name()))
                .sum();
    }
}
