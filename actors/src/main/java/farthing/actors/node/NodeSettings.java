package farthing.actors.node;

import farthing.protocols.node.Address;
import farthing.protocols.topology.Topology;
import java.nio.file.Path;
import java.util.List;

/**
 * What one node is started with.
 *
 * @param topology counts when the cluster is founded, and when this node brings a new site
 * @param address where other nodes reach this one
 * @param tiers the fast one first; none if objects lie in the data folder
 */
public record NodeSettings(
        Topology topology,
        String site,
        Path data,
        Address address,
        List<Address> seeds,
        Tuning tuning,
        List<Disk> tiers) {
    /** A folder for objects, and its price. */
    public record Disk(Path folder, double usdPerGbMonth) {}
}
