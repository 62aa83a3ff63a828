package farthing.protocols.directory;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import farthing.protocols.node.NodeId;
import farthing.protocols.placement.GroupState;
import farthing.protocols.placement.Target;
import farthing.protocols.view.GroupId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/** Chooses the nodes of a bucket's groups: evenly within each site, moving as few as it can. */
final class Targeting {
    private Targeting() {}

    /** The bucket with each group aimed at its plan. A bucket that has no groups yet is given them. */
    static Bucket retargeted(Catalog catalog, Bucket bucket, boolean closing) {
        int count = bucket.groups().isEmpty() ? Bucket.GROUPS : bucket.groups().size();
        Layout layout = bucket.plan().layout();
        List<List<NodeId>> bySite = layout.sites().stream()
                .map(site -> spread(catalog, bucket, site, count))
                .toList();
        List<Group> groups = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            List<NodeId> nodes = new ArrayList<>();
            for (List<NodeId> site : bySite) {
                nodes.add(site.get(index));
            }
            Map<Key, Quorums> overrides = overridesOf(bucket, count, index);
            if (bucket.groups().isEmpty()) {
                Target first = new Target(1, layout, nodes, overrides, false, 0);
                groups.add(new Group(first, GroupState.first(first)));
                continue;
            }
            Group old = bucket.groups().get(index);
            LongFunction<Target> target = revision -> new Target(
                    revision,
                    layout,
                    nodes,
                    overrides,
                    closing,
                    old.target().damagedStore(),
                    abandoned(catalog, layout));
            long revision = old.target().revision();
            groups.add(
                    target.apply(revision).equals(old.target())
                            ? old
                            : new Group(target.apply(revision + 1), old.state()));
        }
        return bucket.withGroups(groups);
    }

    private static List<NodeId> abandoned(Catalog catalog, Layout layout) {
        return catalog.nodes().values().stream()
                .filter(node -> layout instanceof Layout.Eventual && node.status() == NodeEntry.Status.REPLACED)
                .map(NodeEntry::id)
                .toList();
    }

    private static Map<Key, Quorums> overridesOf(Bucket bucket, int groups, int index) {
        Map<Key, Quorums> own = new HashMap<>(bucket.overrides());
        own.keySet().removeIf(key -> GroupId.of(bucket.id(), groups, key).index() != index);
        return own;
    }

    /** Each group's node at one site. Where no node is active the groups stay put, until one comes. */
    private static List<NodeId> spread(Catalog catalog, Bucket bucket, String site, int count) {
        List<NodeId> active = new ArrayList<>(catalog.activeNodesAt(site));
        List<NodeId> present = new ArrayList<>();
        for (Group group : bucket.groups()) {
            int position = group.target().layout().sites().indexOf(site);
            if (position >= 0) {
                present.add(group.target().nodes().get(position));
            }
        }
        if (active.isEmpty()) {
            return present;
        }
        // Buckets start at different nodes, in case the groups do not divide evenly.
        Collections.rotate(active, (int) (bucket.id() % active.size()));
        List<NodeId> chosen = new ArrayList<>(present.isEmpty() ? Collections.nCopies(count, active.get(0)) : present);
        Comparator<NodeId> byLoad = Comparator.comparingInt(node -> Collections.frequency(chosen, node));
        for (int index = 0; index < count; index++) {
            if (!active.contains(chosen.get(index))) {
                chosen.set(index, Collections.min(active, byLoad));
            }
        }
        while (true) {
            NodeId fullest = Collections.max(active, byLoad);
            NodeId emptiest = Collections.min(active, byLoad);
            if (Collections.frequency(chosen, fullest) - Collections.frequency(chosen, emptiest) <= 1) {
                return chosen;
            }
            chosen.set(chosen.lastIndexOf(fullest), emptiest);
        }
    }
}
