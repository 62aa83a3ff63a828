package farthing.protocols.planner;

/** The time that one site's requests spend waiting for other sites. */
public record Latency(double getMs, double putMs) {
    /** As a limit, it binds nothing. */
    public static final Latency UNLIMITED = new Latency(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
}
