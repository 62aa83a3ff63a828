package farthing.protocols.node;

/** A node of the cluster, and the address at which other nodes reach it. */
public record Member(NodeId id, String site, Address address) {}
