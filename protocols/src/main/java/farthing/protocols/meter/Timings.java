package farthing.protocols.meter;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * A histogram of latencies that is small enough to send each round.
 *
 * @param counts by step; each step is 2% longer than the one before
 */
public record Timings(Map<Integer, Long> counts) {
    public static final Timings NONE = new Timings(Map.of());

    private static final double SHORTEST_MS = 0.1;
    private static final double LOG_STEP = Math.log(1.02);

    public Timings {
        counts = Collections.unmodifiableMap(new TreeMap<>(counts));
    }

    static int stepOf(double millis) {
        return (int) Math.round(Math.log(Math.max(SHORTEST_MS, millis) / SHORTEST_MS) / LOG_STEP);
    }

    public long count() {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Zero if there are none. */
    public double percentileMs(double percent) {
        double left = count() * percent / 100;
        for (Map.Entry<Integer, Long> step : counts.entrySet()) {
            left -= step.getValue();
            if (left <= 0) {
                return millisOf(step.getKey());
            }
        }
        return 0;
    }

    /** Zero if there are none. */
    public double meanMs() {
        return counts.entrySet().stream()
                        .mapToDouble(step -> step.getValue() * millisOf(step.getKey()))
                        .sum()
                / Math.max(1, count());
    }

    Timings plus(Timings other) {
        Map<Integer, Long> sum = new TreeMap<>(counts);
        other.counts.forEach((step, count) -> sum.merge(step, count, Long::sum));
        return new Timings(sum);
    }

    private static double millisOf(int step) {
        return SHORTEST_MS * Math.exp(step * LOG_STEP);
    }
}
