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
 */
public record NodeSettings(
        Topology topology, String site, Path data, Address address, List<Address> seeds, Tuning tuning) {}
