package farthing.protocols.link;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * What pings and pongs have shown of one peer. A peer is down when it leaves pings unanswered, not when it is merely
 * silent, so a pause of this process does not make the others look dead.
 *
 * @param unanswered pings sent since the last pong
 * @param ticksSincePing how long ago the last ping was sent
 * @param samples the latest round trips, oldest first
 * @param roundTrip the least of them, since queues and pauses only ever add
 */
public record PeerHealth(int unanswered, int ticksSincePing, List<Duration> samples, Duration roundTrip) {
    public static final Duration TICK = Duration.ofSeconds(1);

    private static final int IDLE_TICKS_PER_PING = 3;
    private static final int MAX_UNANSWERED_PINGS = 3;
    private static final int MAX_SAMPLES = 8;

    /** A new peer counts as up, at the topology's round trip, until pongs or their absence say otherwise. */
    public static PeerHealth assumed(Duration roundTrip) {
        return new PeerHealth(0, IDLE_TICKS_PER_PING, List.of(roundTrip), roundTrip);
    }

    /** One tick later. A peer is pinged on every tick while it is in use or in doubt, and less often otherwise. */
    public PeerHealth ticked(boolean inUse) {
        boolean ping = inUse || unanswered > 0 || ticksSincePing + 1 >= IDLE_TICKS_PER_PING;
        return ping
                ? new PeerHealth(Math.min(unanswered + 1, Short.MAX_VALUE), 0, samples, roundTrip)
                : new PeerHealth(unanswered, ticksSincePing + 1, samples, roundTrip);
    }

    /** Whether the last tick calls for a ping. */
    public boolean wantsPing() {
        return ticksSincePing == 0;
    }

    public PeerHealth answered(Duration measured) {
        List<Duration> latest = new ArrayList<>(samples.subList(samples.size() < MAX_SAMPLES ? 0 : 1, samples.size()));
        latest.add(measured);
        return new PeerHealth(0, ticksSincePing, List.copyOf(latest), Collections.min(latest));
    }

    public boolean isUp() {
        return unanswered <= MAX_UNANSWERED_PINGS + roundTrip.toMillis() / TICK.toMillis();
    }
}
