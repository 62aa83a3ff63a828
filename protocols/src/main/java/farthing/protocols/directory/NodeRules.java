package farthing.protocols.directory;

import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Policy;
import farthing.protocols.topology.Topology;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The directory's rules for nodes and the topology. */
final class NodeRules {
    private NodeRules() {}

    static Ruling join(Draft draft, Instruction.Join join) {
        Member member = join.member();
        Catalog catalog = draft.catalog();
        NodeEntry old = catalog.nodes().get(member.id());
        if (old != null && old.status() == NodeEntry.Status.REMOVED) {
            return new Ruling(Ruling.Code.CONFLICT, "node " + member.id() + " was removed from the cluster");
        }
        if (!catalog.topology().hasSite(member.site())) {
            draft.add(new Edit.SetTopology(catalog.topology().withSite(member.site(), join.topology())));
        }
        for (NodeEntry other : catalog.members()) {
            boolean displaced = other.member().address().equals(member.address())
                    && other.member().site().equals(member.site())
                    && !other.id().equals(member.id());
            if (displaced && other.status() != NodeEntry.Status.REPLACED) {
                draft.add(new Edit.SetNode(other.with(NodeEntry.Status.REPLACED)));
            }
        }
        boolean draining = old != null && old.status() == NodeEntry.Status.DRAINING;
        NodeEntry entry = new NodeEntry(member, draining ? NodeEntry.Status.DRAINING : NodeEntry.Status.ACTIVE);
        if (!entry.equals(old)) {
            draft.add(new Edit.SetNode(entry));
        }
        // In the same amendment, or the node would look ready and every bucket settled while it holds nothing.
        GroupRules.retargetAll(draft);
        return Ruling.DONE;
    }

    static Ruling drain(Draft draft, NodeId id) {
        Catalog catalog = draft.catalog();
        NodeEntry node = catalog.nodes().get(id);
        if (node == null || node.status() == NodeEntry.Status.REMOVED) {
            return new Ruling(Ruling.Code.NO_SUCH_NODE, "there is no node " + id);
        }
        if (catalog.members().stream()
                .noneMatch(other -> other.isActive() && !other.id().equals(id))) {
            return new Ruling(Ruling.Code.CONFLICT, "node " + id + " is the cluster's last active node");
        }
        // A replaced node is leaving already, and moves would wait for the disk of a draining one.
        if (node.status() != NodeEntry.Status.REPLACED) {
            draft.add(new Edit.SetNode(node.with(NodeEntry.Status.DRAINING)));
            GroupRules.retargetAll(draft);
        }
        return Ruling.DONE;
    }

    static void setPresence(Draft draft, Instruction.SetPresence presence) {
        NodeEntry node = draft.catalog().nodes().get(presence.node());
        if (node != null && node.status() == (presence.lost() ? NodeEntry.Status.ACTIVE : NodeEntry.Status.LOST)) {
            draft.add(new Edit.SetNode(node.with(presence.lost() ? NodeEntry.Status.LOST : NodeEntry.Status.ACTIVE)));
            GroupRules.retargetAll(draft);
        }
    }

    static void confirmVoters(Draft draft, List<NodeId> voters) {
        if (!voters.equals(draft.catalog().voters())) {
            draft.add(new Edit.SetVoters(voters));
        }
    }

    static Ruling replaceTopology(Draft draft, Topology topology) {
        Catalog catalog = draft.catalog();
        for (NodeEntry node : catalog.members()) {
            if (!topology.hasSite(node.member().site())) {
                return leftOut(node.member().site(), "node " + node.id() + " is there");
            }
        }
        for (Bucket bucket : catalog.buckets().values()) {
            for (String site : sitesNamedBy(bucket)) {
                if (!topology.hasSite(site)) {
                    return leftOut(site, "bucket " + bucket.name() + " names it");
                }
            }
        }
        draft.add(new Edit.SetTopology(topology));
        return Ruling.DONE;
    }

    /**
     * A node goes only while every group is settled. Until then some manager may still be acting on an older target,
     * and move data onto it.
     */
    static void forgetEmptied(Draft draft) {
        Catalog catalog = draft.catalog();
        if (catalog.buckets().values().stream().anyMatch(Bucket::isMoving)) {
            return;
        }
        for (NodeEntry node : catalog.members()) {
            if (node.isLeaving() && !isNeeded(catalog, node.id())) {
                draft.add(
                        node.status() == NodeEntry.Status.DRAINING
                                ? new Edit.SetNode(node.with(NodeEntry.Status.REMOVED))
                                : new Edit.RemoveNode(node.id()));
            }
        }
    }

    private static boolean isNeeded(Catalog catalog, NodeId node) {
        return catalog.voters().contains(node)
                || catalog.buckets().values().stream()
                        .flatMap(bucket -> bucket.groups().stream())
                        .anyMatch(group -> group.involves(node));
    }

    private static Set<String> sitesNamedBy(Bucket bucket) {
        Policy policy = bucket.policy();
        Set<String> sites = new TreeSet<>(bucket.plan().layout().sites());
        sites.addAll(policy.allowedSites() == null ? List.of() : policy.allowedSites());
        sites.addAll(
                policy.workload() == null
                        ? Set.of()
                        : policy.workload().clients().keySet());
        Piloting.Forecast forecast = policy.autopilot().forecast();
        sites.addAll(forecast == null ? Set.of() : forecast.workload().clients().keySet());
        return sites;
    }

    private static Ruling leftOut(String site, String reason) {
        return new Ruling(Ruling.Code.CONFLICT, "the topology leaves out site " + site + ", but " + reason);
    }
}
