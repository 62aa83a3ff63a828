package farthing.actors.runtime;

/** The time that state machines are given. */
public final class Clock {
    private static final long ORIGIN_NANOS = System.nanoTime();

    private Clock() {}

    /** Milliseconds since this process started. It never goes back, whatever the wall clock does. */
    public static long now() {
        return (System.nanoTime() - ORIGIN_NANOS) / 1_000_000;
    }
}
