package farthing.protocols.link;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * What pongs have shown of one peer.
 *
 * @param samples the latest round trips, oldest first
 * @param roundTrip the least of them, since queues and pauses only ever add
 */
public record PeerHealth(long answeredAt, List<Duration> samples, Duration roundTrip) {
    public static final Duration PING_INTERVAL = Duration.ofSeconds(1);

    private static final long SILENCE_MILLIS = 3_500;
    private static final int MAX_SAMPLES = 8;

    /** A new peer counts as up, at the topology's round trip, until pongs or their absence say otherwise. */
    public static PeerHealth assumed(Duration roundTrip, long now) {
        return new PeerHealth(now, List.of(roundTrip), roundTrip);
    }

    public PeerHealth answered(Duration measured, long now) {
        List<Duration> latest = new ArrayList<>(samples.subList(samples.size() < MAX_SAMPLES ? 0 : 1, samples.size()));
        latest.add(measured);
        return new PeerHealth(now, List.copyOf(latest), Collections.min(latest));
    }

    public boolean isUp(long now) {
        return now - answeredAt <= SILENCE_MILLIS + roundTrip.toMillis();
    }
}
