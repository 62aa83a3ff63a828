package farthing.persistence.folder;

import farthing.protocols.node.NodeId;

/**
 * Who a data folder's node is.
 *
 * @param boot how many times it has started, this time included
 */
public record Identity(NodeId id, String site, long boot) {}
