package farthing.protocols.planner;

/**
 * What each message and stored record takes beside its payload, for a key of 25 bytes and an object with a common
 * content type. A message travels in a frame of its own, without TLS. A test in the actors module encodes each one.
 */
public final class MessageBytes {
    /** A read's Query. */
    public static final int QUERY_REQUEST = 118;

    /** The version that a replica holds. */
    public static final int QUERY_REPLY = 139;

    /** The same reply from a source, which adds a payload. It is at least {@link #QUERY_REPLY}. */
    public static final int SOURCE_REPLY = 146;

    public static final int COUNTER_REQUEST = 111;
    public static final int COUNTER_REPLY = 82;

    /** A Store or a Prewrite. */
    public static final int WRITE_REQUEST = 171;

    public static final int WRITE_REPLY = 79;
    public static final int FINALIZE_REQUEST = 163;
    public static final int FINALIZE_REPLY = 79;

    /** A Settle has no reply. */
    public static final int SETTLE_REQUEST = 125;

    /** Two records, for the key and for its payload, as the meter counts them. */
    public static final int STORED_RECORD = 239;

    private MessageBytes() {}
}
