package farthing.protocols.ring;

import farthing.protocols.node.NodeId;

/** One run of a node. After a restart it is another owner, since its memory is gone. */
public record Owner(NodeId node, long boot) {}
