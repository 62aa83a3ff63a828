package farthing.actors.link;

import farthing.protocols.link.Envelope;
import farthing.protocols.node.Address;

/** Carries frames to an address, at most once each. It must not block. */
public interface Transport {
    void send(Address to, byte[] frame);

    /** For a node of another site that is answering, which may be reached in a cheaper way. */
    default void sendFar(Address to, byte[] frame) {
        send(to, frame);
    }

    /** What {@link #sendFar} adds, or would add if it used sockets. */
    default Envelope envelope() {
        return Envelope.PLAIN;
    }
}
