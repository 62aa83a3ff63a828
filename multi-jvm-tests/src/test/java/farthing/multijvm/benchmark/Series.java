package farthing.multijvm.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Repeated measurements of one thing. */
final class Series {
    private final List<Double> values = new ArrayList<>();

    synchronized void add(double value) {
        values.add(value);
    }

    int count() {
        return values.size();
    }

    /** The ratios to another that was measured in turns with it. */
    Series over(Series other) {
        Series ratios = new Series();
        for (int turn = 0; turn < values.size(); turn++) {
            ratios.add(values.get(turn) / other.values.get(turn));
        }
        return ratios;
    }

    double mean() {
        return values.stream().mapToDouble(value -> value).average().orElseThrow();
    }

    double standardError() {
        double mean = mean();
        double squares = values.stream()
                .mapToDouble(value -> (value - mean) * (value - mean))
                .sum();
        return Math.sqrt(squares / (values.size() - 1) / values.size());
    }

    /** By how many percent this lies above another that was measured in turns with it. Pairing cancels their drift. */
    Series percentAbove(Series other) {
        Series differences = new Series();
        double base = other.mean();
        for (int turn = 0; turn < values.size(); turn++) {
            differences.add(100 * (values.get(turn) - other.values.get(turn)) / base);
        }
        return differences;
    }

    /** The mean and its standard error. */
    String show(String numberFormat) {
        return String.format(
                Locale.ROOT, numberFormat + " ± " + numberFormat.replace("+", ""), mean(), standardError());
    }
}
