package farthing.protocols.replica;

import java.util.List;

/**
 * Counts the time for which a replica has really been running. Grace periods are measured on it, so neither a wrong
 * wall clock nor a long pause of the process can end one early.
 */
final class RunningClock {
    private static final long MAX_STEP_MILLIS = 1_000;
    private static final long SAVE_EVERY_MILLIS = 10_000;

    private final ReplicaStorage storage;
    private long millis;
    private long saved;
    private long lastTick;

    RunningClock(ReplicaStorage storage, long nowMillis) {
        this.storage = storage;
        this.millis = storage.clock();
        this.saved = millis;
        this.lastTick = nowMillis;
    }

    long millis() {
        return millis;
    }

    /** A crash sets the clock back to its last saved value, which only lengthens what is being waited for. */
    void advance(long nowMillis) {
        millis += Math.max(0, Math.min(nowMillis - lastTick, MAX_STEP_MILLIS));
        lastTick = nowMillis;
        if (millis - saved >= SAVE_EVERY_MILLIS) {
            saved = millis;
            storage.write(List.of(new Change.SetClock(millis)));
        }
    }
}
