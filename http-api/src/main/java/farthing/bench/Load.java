package farthing.bench;

import java.time.Duration;

/**
 * What a run sends.
 *
 * @param skew the exponent of the Zipf distribution, by rank or by age
 * @param keep whether the run's objects stay in the bucket afterwards
 * @param timeout how long a request may wait for a connection, and then for its answer
 */
public record Load(
        String bucket,
        Loop loop,
        int keys,
        Distribution distribution,
        double skew,
        double readRatio,
        long objectBytes,
        boolean preload,
        boolean keep,
        Duration warmUp,
        Duration duration,
        Duration timeout,
        long seed) {
    /** Each value starts with its own number. */
    public static final int MIN_OBJECT_BYTES = Long.BYTES;

    /** What decides when a request is sent. */
    public sealed interface Loop {}

    /** A timetable, whatever the answers do, with at most so many connections to each endpoint. */
    public record Open(double requestsPerSecond, int connections) implements Loop {}

    /** The answer to the same client's last request. */
    public record Closed(int clients) implements Loop {}

    public enum Distribution {
        UNIFORM,
        ZIPF,
        /** Writes take the keys in turn, and reads prefer those written last. */
        LATEST
    }
}
