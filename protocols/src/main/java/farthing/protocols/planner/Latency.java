package farthing.protocols.planner;

/** The time that one site's requests spend waiting for other sites. */
public record Latency(double getMs, double putMs) {}
