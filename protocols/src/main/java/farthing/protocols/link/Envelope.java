package farthing.protocols.link;

/**
 * What Artery sends to another site beside the frames, as TCP payload. Sizes that hold an address are those for one
 * like 127.0.0.1.
 *
 * @param recordBytes what encryption adds to each of Artery's messages
 */
public record Envelope(int recordBytes) {
    public static final Envelope PLAIN = new Envelope(0);

    /** A TLS 1.3 record as Java writes it: header, content type, padding and tag. */
    public static final Envelope TLS = new Envelope(5 + 1 + 16 + 16);

    /**
     * Artery repeats its handshake before a frame when this long has passed, in case the peer has restarted. It is just
     * under the time between pings to a peer in doubt, so that each of those brings one.
     */
    public static final long HANDSHAKE_MILLIS = 900;

    private static final int ADVERTISEMENT_SECONDS = 10;

    /** The length, the fixed header with the numbers of sender and recipient, and an empty manifest. */
    public int frameBytes() {
        return 4 + 28 + 2 + recordBytes;
    }

    /** The request and its answer. */
    int handshakeBytes() {
        return 120 + 86 + 2 * recordBytes;
    }

    /** The table that numbers the two ends, and its acknowledgement, spread over the time until the next. */
    int advertisementBytesPerSecond() {
        return (280 + 88 + 2 * recordBytes) / ADVERTISEMENT_SECONDS;
    }
}
