package farthing.protocols.ring;

/** The fill at which a node calls for another, from Chiu et al., §3.4. It falls with the load and rises with the ring. */
public final class Threshold {
    /** The paper's constants count the entries of a node that holds this many. */
    private static final double PAPER_CAPACITY = 5_000;

    private static final double LOWEST_RATE = 50;
    private static final double HIGHEST_RATE = 250;

    private Threshold() {}

    /** In the capacity's unit. Rates beyond the expected ones count as the nearest of those. */
    public static double of(double capacity, int nodes, double requestsPerSecond) {
        double rate = Math.max(LOWEST_RATE, Math.min(HIGHEST_RATE, requestsPerSecond));
        double threshold = capacity / 2 + HIGHEST_RATE * (nodes - rate / LOWEST_RATE) * capacity / PAPER_CAPACITY;
        return threshold > 0.75 * capacity ? 0.95 * capacity : Math.max(0.1 * capacity, threshold);
    }
}
