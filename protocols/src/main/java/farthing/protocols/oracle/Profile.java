package farthing.protocols.oracle;

/** What an oracle is told about a workload. */
public record Profile(double writeShare, double objectBytes, double requestsPerSecond) {}
