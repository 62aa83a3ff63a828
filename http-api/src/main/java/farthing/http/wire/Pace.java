package farthing.http.wire;

import java.time.Duration;
import java.util.OptionalLong;

/** How far a sender is behind the lowest rate allowed. Only the time in which its bytes are awaited counts. */
final class Pace {
    static final int MIN_BYTES_PER_SECOND = 8 << 10;

    private static final long NANOS_PER_BYTE = Duration.ofSeconds(1).toNanos() / MIN_BYTES_PER_SECOND;

    private final Duration patience;
    private long behindNanos;
    private OptionalLong waitingSince = OptionalLong.empty();

    Pace(Duration patience) {
        this.patience = patience;
    }

    void await(long nowNanos) {
        waitingSince = OptionalLong.of(nowNanos);
    }

    /** A sender can catch up but not get ahead, so a fast start buys no time to stall in. */
    void receive(int bytes, long nowNanos) {
        behindNanos = Math.max(0, behindAt(nowNanos) - bytes * NANOS_PER_BYTE);
        waitingSince = OptionalLong.empty();
    }

    /** Negative once the sender is too far behind. */
    Duration timeLeft(long nowNanos) {
        return patience.minusNanos(behindAt(nowNanos));
    }

    private long behindAt(long nowNanos) {
        return behindNanos + (nowNanos - waitingSince.orElse(nowNanos));
    }
}
