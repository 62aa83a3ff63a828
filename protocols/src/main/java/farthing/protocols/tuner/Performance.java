package farthing.protocols.tuner;

import farthing.protocols.node.NodeId;
import java.util.Set;

/** How a bucket did in one round, at the proxies that reported. */
record Performance(double requestsPerSecond, double meanMillis, Set<NodeId> reporters) {
    private static final double WORSE_THROUGHPUT = 0.9;
    private static final double WORSE_LATENCY = 1.05;

    boolean comparesWith(Performance before) {
        return reporters.equals(before.reporters);
    }

    double gainOver(Performance before) {
        return requestsPerSecond / before.requestsPerSecond - 1;
    }

    /** Fewer requests that are served as fast as before mean only that clients are asking for less. */
    boolean isWorseThan(Performance before) {
        return requestsPerSecond < WORSE_THROUGHPUT * before.requestsPerSecond
                && meanMillis > WORSE_LATENCY * before.meanMillis;
    }

    Performance worstWith(Performance other) {
        return new Performance(
                Math.min(requestsPerSecond, other.requestsPerSecond),
                Math.max(meanMillis, other.meanMillis),
                reporters);
    }
}
