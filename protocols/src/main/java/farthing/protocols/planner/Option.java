package farthing.protocols.planner;

/** One client site's choice of members for some phases of a request, as site sets, with its latency and score. */
record Option(double latencyMs, double score, long read, long sources, long query, long write, long finalizing) {
    static final Option NOTHING = new Option(0, 0, 0, 0, 0, 0, 0);

    /** This, and then the other. */
    Option plus(Option other) {
        return plus(other, latencyMs + other.latencyMs, score + other.score);
    }

    /** The members of both, at the given totals. */
    Option plus(Option other, double totalMs, double totalScore) {
        return new Option(
                totalMs,
                totalScore,
                read | other.read,
                sources | other.sources,
                query | other.query,
                write | other.write,
                finalizing | other.finalizing);
    }

    boolean fits(long writable, long pool) {
        return SiteSets.within(members(), pool) && SiteSets.within(write, writable);
    }

    long members() {
        return read | query | write | finalizing;
    }
}
