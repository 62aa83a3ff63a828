package farthing.protocols.node;

import java.time.Duration;

/** What this node has measured of the others. It guides choices, and safety never rests on it. */
public interface Peers {
    boolean isUp(NodeId node);

    /** The usual round trip; zero for this node itself. */
    Duration roundTrip(NodeId node);
}
