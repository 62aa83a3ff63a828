package farthing.protocols.view;

/** A placement that a query asks, and how many replies it waits for there. */
public record Poll(Placement placement, int quorum) {}
