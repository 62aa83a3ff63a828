package farthing.actors.link;

import farthing.protocols.node.Address;

/** Carries frames to an address, at most once each. It must not block. */
public interface Transport {
    void send(Address to, byte[] frame);
}
