package farthing.protocols.tuner;

import com.clearspring.analytics.stream.StreamSummary;
import farthing.protocols.data.Key;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The most frequent keys of a stream, in fixed memory, by Metwally, Agrawal and El Abbadi's Space-Saving. */
final class KeySketch {
    static final int COUNTERS = 512;

    private final StreamSummary<Key> summary = new StreamSummary<>(COUNTERS);

    /** Since each key last entered the summary, so without the error that it inherited there. */
    private final Map<Key, Traffic> counted = new HashMap<>();

    void add(Key key, Traffic request) {
        Key dropped = summary.offerReturnDropped(key, 1);
        if (dropped != null) {
            counted.remove(dropped);
        }
        counted.merge(key, request, Traffic::plus);
    }

    List<Map.Entry<Key, Traffic>> top(int limit) {
        return counted.entrySet().stream()
                .sorted(Comparator.<Map.Entry<Key, Traffic>>comparingDouble(
                                entry -> -entry.getValue().requests())
                        .thenComparing(Map.Entry::getKey))
                .limit(limit)
                .toList();
    }
}
