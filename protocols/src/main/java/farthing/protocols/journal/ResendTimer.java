package farthing.protocols.journal;

/** Says when to send a request again: first after more than any round trip, then ever less often. */
final class ResendTimer {
    private static final long FIRST_MILLIS = 500;
    private static final long LONGEST_MILLIS = 4_000;

    private long intervalMillis = FIRST_MILLIS;
    private long dueMillis;

    ResendTimer(long sentMillis) {
        dueMillis = sentMillis + intervalMillis;
    }

    /** Whether the time has come. If so, the next interval starts. */
    boolean fire(long nowMillis) {
        if (nowMillis < dueMillis) {
            return false;
        }
        intervalMillis = Math.min(intervalMillis * 3 / 2, LONGEST_MILLIS);
        dueMillis = nowMillis + intervalMillis;
        return true;
    }
}
