package farthing.actors.runtime;

import farthing.protocols.directory.Catalog;
import farthing.protocols.link.Charge;
import farthing.protocols.meter.Account;
import farthing.protocols.meter.Meter;
import java.util.OptionalDouble;

/** A node's {@link Meter}, for any thread. */
public final class SharedMeter {
    private final Meter meter = new Meter();
    private long repairsAsked;

    public synchronized void sent(Charge charge, String site, long bytes) {
        meter.sent(charge, site, bytes);
    }

    public synchronized void served(long bucket, boolean write, long bytes, OptionalDouble millis) {
        meter.served(bucket, write, bytes, millis, Clock.now());
    }

    public synchronized void streamed(long bucket, boolean write, long bytes) {
        meter.streamed(bucket, write, bytes, Clock.now());
    }

    public synchronized void cached(long bucket, long bytes) {
        meter.cached(bucket, bytes, Clock.now());
    }

    public synchronized void tick(Catalog catalog) {
        meter.tick(catalog, Clock.now());
    }

    public synchronized Account enter(Account before, long version, Meter.Reading reading) {
        return meter.enter(before, version, reading);
    }

    public synchronized void repairAsked() {
        repairsAsked++;
    }

    public synchronized long repairsAsked() {
        return repairsAsked;
    }
}
