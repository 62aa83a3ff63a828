package farthing.protocols.simulation;

import java.util.PriorityQueue;

/** True time, and the events that lie ahead. Events of one millisecond run in the order of their scheduling. */
final class Scheduler {
    private static final long MAX_EVENTS = 2_000_000;

    private record Event(long atMillis, long order, Runnable action) implements Comparable<Event> {
        @Override
        public int compareTo(Event other) {
            return atMillis == other.atMillis
                    ? Long.compare(order, other.order)
                    : Long.compare(atMillis, other.atMillis);
        }
    }

    private final PriorityQueue<Event> events = new PriorityQueue<>();
    private long scheduled;
    private long now;

    long now() {
        return now;
    }

    void after(long delayMillis, Runnable action) {
        Invariant.CONVERGES_AFTER_FAULTS.check(scheduled < MAX_EVENTS, "the run has used up its events");
        events.add(new Event(now + delayMillis, scheduled++, action));
    }

    void run(long millis) {
        long end = now + millis;
        while (!events.isEmpty() && events.element().atMillis() <= end) {
            Event event = events.remove();
            now = event.atMillis();
            event.action().run();
        }
        now = end;
    }
}
