package farthing.protocols.upload;

import farthing.protocols.node.NodeId;
import farthing.protocols.proxy.Outcome;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;

/** What the uploads of one node share: its name, the time, chance and timers. */
public final class Surroundings {
    private record Timer(long at, Runnable action) {}

    final NodeId self;
    final UploadTimes times;
    private final LongSupplier clock;
    private final RandomGenerator random;
    private final List<Timer> timers = new ArrayList<>();

    /**
     * The clock gives milliseconds and never goes back.
     *
     * @param random names uploads and records, so no two nodes or boots may draw the same numbers
     */
    public Surroundings(NodeId self, UploadTimes times, LongSupplier clock, RandomGenerator random) {
        this.self = self;
        this.times = times;
        this.clock = clock;
        this.random = random;
    }

    public boolean hasTimers() {
        return !timers.isEmpty();
    }

    public void runDueTimers() {
        if (hasTimers()) {
            long now = now();
            List<Timer> due = timers.stream().filter(timer -> timer.at() <= now).toList();
            timers.removeIf(timer -> timer.at() <= now);
            due.forEach(timer -> timer.action().run());
        }
    }

    long now() {
        return clock.getAsLong();
    }

    long uniqueNumber() {
        return random.nextLong();
    }

    String uniqueName() {
        return HexFormat.of().toHexDigits(uniqueNumber());
    }

    /** Waits a random time of up to this long. */
    Task<Boolean> pause(long maxMillis) {
        return then -> timers.add(
                new Timer(now() + random.nextLong(maxMillis + 1), () -> then.accept(new Outcome.Done<>(true, 0))));
    }
}
