package farthing.actors.runtime;

import org.slf4j.Logger;

/** A warning about something that can fail many times a second. It is logged at most once in ten seconds. */
public final class RareWarning {
    private static final long MIN_PAUSE_MILLIS = 10_000;

    private final Logger log;
    private final String subject;
    private long nextAt = Long.MIN_VALUE;

    public RareWarning(Logger log, String subject) {
        this.log = log;
        this.subject = subject;
    }

    public synchronized void report(Throwable failure) {
        long now = Clock.now();
        if (now >= nextAt) {
            nextAt = now + MIN_PAUSE_MILLIS;
            log.warn("{}: {}", subject, failure.getMessage());
        }
    }
}
