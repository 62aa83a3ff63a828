package farthing.actors.runtime;

import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.tuner.Monitor;
import farthing.protocols.tuner.Sample;
import java.util.SplittableRandom;

/** A node's {@link Monitor}, for any thread. Requests for buckets that are not tuned take no lock. */
public final class SharedMonitor {
    private final Monitor monitor = new Monitor(new SplittableRandom());

    public synchronized void follow(Catalog catalog) {
        monitor.follow(catalog, Clock.now());
    }

    public void served(Bucket bucket, long tenant, Key key, boolean write, long bytes, double millis) {
        if (Monitor.watches(bucket)) {
            synchronized (this) {
                monitor.served(bucket.id(), tenant, key, write, bytes, millis);
            }
        }
    }

    public void streamed(Bucket bucket, boolean write, long bytes) {
        if (Monitor.watches(bucket)) {
            synchronized (this) {
                monitor.streamed(bucket.id(), write, bytes);
            }
        }
    }

    public synchronized Sample take(long bucket) {
        return monitor.take(bucket, Clock.now());
    }
}
