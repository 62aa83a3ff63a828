package farthing.http.wire;

import java.time.Duration;

/**
 * Bounds on one server.
 *
 * @param connections near this many, idle ones are closed; beyond it, new ones wait
 * @param receivingBytes the bodies that are on their way in, counted at their declared or largest allowed size
 * @param bodyTime how long a head or a body that is read whole may take, and how far a streamed one may fall behind
 * @param quietTime how long a client that awaits a slow answer is left without a byte
 * @param drainWait how long the removal of a node is awaited before the answer says that it is still going on
 */
public record HttpLimits(
        int connections, long receivingBytes, Duration bodyTime, Duration quietTime, Duration drainWait) {
    public static final HttpLimits DEFAULT =
            new HttpLimits(4_096, 128L << 20, Duration.ofSeconds(30), Duration.ofSeconds(10), Duration.ofSeconds(8));

    /** Even at twice this many requests in progress, a quarter of the connections is left for those who are refused. */
    public int requests() {
        return Math.max(1, connections * 3 / 8);
    }
}
