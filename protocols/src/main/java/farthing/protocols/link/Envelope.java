package farthing.protocols.link;

/** What the transport adds to each frame on a socket. */
public final class Envelope {
    /** Artery's length prefix and fixed header, once the recipient has a number, and the frame's empty manifest. */
    public static final int BYTES = 4 + 28 + 2;

    private Envelope() {}
}
