package farthing.protocols.simulation;

import farthing.protocols.node.NodeId;
import farthing.protocols.register.Request;
import java.util.Set;

/** One phase of a proxy: its first request, the work that it belongs to, and whom it has asked. */
record Asked(Request request, Cause cause, Set<NodeId> nodes) {
    enum Cause {
        READ,
        WRITE,
        REPAIR,
        MANAGER,
        TICK
    }
}
