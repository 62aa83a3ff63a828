package farthing.protocols.proxy;

/**
 * How much longer than a bare round trip replies have lately taken. Without it, busy replicas would be asked again just
 * because they are busy, and so be given still more to do.
 */
final class Lateness {
    private static final long MIN_SLACK_MILLIS = 100;
    private static final long MAX_SAMPLE_MILLIS = 700;
    private static final double WEIGHT_OF_A_SAMPLE = 0.125;

    private double meanMillis;

    void observe(long lateMillis) {
        meanMillis += WEIGHT_OF_A_SAMPLE * (Math.max(0, Math.min(lateMillis, MAX_SAMPLE_MILLIS)) - meanMillis);
    }

    /** What a round allows beyond its round trips. */
    long slackMillis() {
        return MIN_SLACK_MILLIS + (long) (3 * meanMillis);
    }
}
