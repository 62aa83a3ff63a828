package farthing.actors.runtime;

import java.time.Duration;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;

/** A timer that runs only while its state machine has something to time, so that an idle node sleeps. */
public final class Ticker<T> {
    private final TimerScheduler<T> timers;
    private final T tick;
    private final Duration interval;

    public Ticker(TimerScheduler<T> timers, T tick, Duration interval) {
        this.timers = timers;
        this.tick = tick;
        this.interval = interval;
    }

    /** To be called after every message. */
    public Behavior<T> keepGoingIf(boolean needed) {
        if (needed && !timers.isTimerActive(tick)) {
            timers.startSingleTimer(tick, interval);
        }
        return Behaviors.same();
    }
}
