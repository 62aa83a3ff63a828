package farthing.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import java.util.List;
import org.HdrHistogram.Histogram;

/** The requests of one kind. A failed one counts as slower than any answer, so failures cannot improve a percentile. */
final class Latencies {
    private static final int SIGNIFICANT_DIGITS = 3;
    private static final List<String> PERCENTILES = List.of("50", "90", "98", "99", "99.9");

    private final Histogram micros = new Histogram(SIGNIFICANT_DIGITS);
    private long failed;
    private long absent;
    private long rounds;

    void add(Result result, long nanos) {
        if (result instanceof Result.Done done) {
            micros.recordValue(nanos / 1000);
            rounds += done.rounds();
            absent += done.value() == null ? 1 : 0;
        } else {
            failed++;
        }
    }

    /** A percentile that falls among the failures is null. The mean and the maximum are those of the answers. */
    ObjectNode toJson() {
        long answered = micros.getTotalCount();
        ObjectNode json = Json.object()
                .put("requests", answered + failed)
                .put("failed", failed)
                .put("absent", absent);
        boolean any = answered > 0;
        json.put("meanRounds", any ? Double.valueOf((double) rounds / answered) : null);
        json.put("meanMs", any ? Double.valueOf(Math.rint(micros.getMean()) / 1000) : null);
        ObjectNode percentiles = json.putObject("percentileMs");
        for (String name : PERCENTILES) {
            double amongAnswers = Double.parseDouble(name) * (answered + failed) / answered;
            percentiles.put(
                    name,
                    any && amongAnswers <= 100
                            ? Double.valueOf(micros.getValueAtPercentile(amongAnswers) / 1000.0)
                            : null);
        }
        return json.put("maxMs", any ? Double.valueOf(micros.getMaxValue() / 1000.0) : null);
    }
}
