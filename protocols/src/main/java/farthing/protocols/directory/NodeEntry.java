package farthing.protocols.directory;

import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;

/** A node as the catalog lists it. */
public record NodeEntry(Member member, Status status) {
    /** Only active nodes are given groups and votes. */
    public enum Status {
        ACTIVE,
        /** Silent for too long. It becomes active again if it returns. */
        LOST,
        /** Another node has taken its address, as one does that comes back with an empty disk. */
        REPLACED,
        /** Being emptied on the operator's order. */
        DRAINING,
        /** Drained. The entry stays so that the node cannot join again with its old disk. */
        REMOVED
    }

    public NodeId id() {
        return member.id();
    }

    public boolean isActive() {
        return status == Status.ACTIVE;
    }

    public boolean isLeaving() {
        return status == Status.REPLACED || status == Status.DRAINING;
    }

    NodeEntry with(Status next) {
        return new NodeEntry(member, next);
    }
}
