package farthing.protocols.journal;

import farthing.protocols.node.NodeId;

/** Names one request or one append among those of all clients, before and after any restart. */
public record Ticket(NodeId node, long boot, long number) {}
