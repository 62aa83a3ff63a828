package farthing.protocols.planner;

/** What each message and stored record takes beside its payload, with its framing and a typical key. */
public final class MessageBytes {
    /** A read's Query. */
    public static final int QUERY_REQUEST = 110;

    /** The version that a replica holds. */
    public static final int QUERY_REPLY = 170;

    /** The same reply from a source, which adds a payload. It is at least {@link #QUERY_REPLY}. */
    public static final int SOURCE_REPLY = 170;

    public static final int COUNTER_REQUEST = 110;
    public static final int COUNTER_REPLY = 110;

    /** A Store or a Prewrite. */
    public static final int WRITE_REQUEST = 170;

    public static final int WRITE_REPLY = 110;
    public static final int FINALIZE_REQUEST = 110;
    public static final int FINALIZE_REPLY = 110;

    /** A Settle has no reply. */
    public static final int SETTLE_REQUEST = 110;

    public static final int STORED_RECORD = 100;

    private MessageBytes() {}
}
