package farthing.protocols.placement;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import farthing.protocols.node.NodeId;
import farthing.protocols.view.Placement;
import java.util.List;
import java.util.Map;

/**
 * What the directory wants of a group.
 *
 * @param revision rises with each change of the other fields
 * @param closing whether the bucket is to be deleted if it is empty
 * @param damagedStore the newest store known to have a corrupt record, or 0; it has to be left behind
 * @param abandoned nodes whose disks are gone for good; named only for eventual buckets
 */
public record Target(
        long revision,
        Layout layout,
        List<NodeId> nodes,
        Map<Key, Quorums> overrides,
        boolean closing,
        long damagedStore,
        List<NodeId> abandoned) {
    public Target {
        nodes = List.copyOf(nodes);
        overrides = Map.copyOf(overrides);
        abandoned = List.copyOf(abandoned);
    }

    public Target(
            long revision,
            Layout layout,
            List<NodeId> nodes,
            Map<Key, Quorums> overrides,
            boolean closing,
            long damagedStore) {
        this(revision, layout, nodes, overrides, closing, damagedStore, List.of());
    }

    public Placement inStore(long store) {
        return new Placement(store, layout, nodes, overrides);
    }
}
