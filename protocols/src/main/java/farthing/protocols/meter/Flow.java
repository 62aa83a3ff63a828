package farthing.protocols.meter;

/**
 * The reads or the writes of one measuring round.
 *
 * @param timings of the requests that took one operation on one register
 */
public record Flow(long requests, double requestsPerSecond, double bytesPerSecond, Timings timings) {
    public static final Flow NONE = new Flow(0, 0, 0, Timings.NONE);

    public Flow plus(Flow other) {
        return new Flow(
                requests + other.requests,
                requestsPerSecond + other.requestsPerSecond,
                bytesPerSecond + other.bytesPerSecond,
                timings.plus(other.timings));
    }
}
