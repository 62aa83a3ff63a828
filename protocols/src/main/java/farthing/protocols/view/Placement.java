package farthing.protocols.view;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/**
 * A layout on particular nodes.
 *
 * @param store the epoch in which its records were begun; placements that differ only in ABD quorums share them
 * @param nodes one for each site of the layout, in the same order
 */
public record Placement(long store, Layout layout, List<NodeId> nodes, Map<Key, Quorums> overrides) {
    public Placement {
        nodes = List.copyOf(nodes);
        overrides = Map.copyOf(overrides);
    }

    public int size() {
        return nodes.size();
    }

    public boolean isCoded() {
        return layout instanceof Layout.Cas;
    }

    /** The records of an eventual bucket's uploads are ordinary ABD registers, kept at every site. */
    public Layout layoutFor(Key key) {
        if (layout instanceof Layout.Eventual eventual && !key.isContent()) {
            Layout.Abd majority = Reach.MAJORITY.quorums(eventual);
            return new Layout.Abd(
                    layout.sites(),
                    Math.min(majority.read(), eventual.queryQuorum()),
                    Math.min(majority.write(), eventual.queryQuorum()));
        }
        Quorums own = overrides.isEmpty() ? null : overrides.get(key);
        return own == null ? layout : own.on(layout.sites());
    }

    /** The greatest size that a quorum has for any key. */
    public int greatest(ToIntFunction<Layout> quorum) {
        int size = quorum.applyAsInt(layout);
        for (Quorums own : overrides.values()) {
            size = Math.max(size, quorum.applyAsInt(own.on(layout.sites())));
        }
        return size;
    }

    /** Whether enough of its nodes are up for every quorum of every key. */
    public boolean hasQuorums(Peers peers) {
        return nodes.stream().filter(peers::isUp).count() >= greatest(Layout::largestQuorum);
    }

    /** This placement for an operation that chooses its own quorums. */
    Placement within(Reach reach) {
        return layout instanceof Layout.Eventual eventual
                ? new Placement(store, reach.quorums(eventual), nodes, overrides)
                : this;
    }
}
