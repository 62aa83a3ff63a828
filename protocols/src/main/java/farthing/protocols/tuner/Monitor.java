package farthing.protocols.tuner;

import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.TunerSettings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/**
 * One proxy's watch on the tuned buckets. Keys with an override are counted exactly, and the others from a random
 * sample. Each tenant has a sketch of its own, so that a busy one cannot hide another's hot keys.
 */
public final class Monitor {
    /** With {@link KeySketch#COUNTERS} and the longest key, this bounds memory at about 30 MB. */
    private static final int MAX_SKETCHES = 128;

    private static final int MAX_SKETCHES_PER_BUCKET = 16;
    private static final int MAX_KEY_BYTES = 256;
    private static final int MAX_REPORTED_KEYS = 768;
    private static final double MIN_RATE = 0.1;

    /** A proxy with few requests can afford to look at all of them. */
    private static final double MIN_SAMPLED_REQUESTS = 256;

    private final RandomGenerator random;
    private final Map<Long, Watch> watches = new HashMap<>();
    private int sketches;

    public Monitor(RandomGenerator random) {
        this.random = random;
    }

    public static boolean watches(Bucket bucket) {
        TunerSettings settings = bucket.policy().tuner();
        return settings != null && settings.mode() != Piloting.Mode.OFF;
    }

    public void follow(Catalog catalog, long now) {
        Map<Long, Watch> before = new HashMap<>(watches);
        watches.clear();
        for (Bucket bucket : catalog.buckets().values()) {
            if (watches(bucket)) {
                Watch known = before.remove(bucket.id());
                Watch watch = known == null ? new Watch(now, MIN_RATE, Set.of()) : known;
                watch.overridden = bucket.overrides().keySet();
                watches.put(bucket.id(), watch);
            }
        }
        before.values().forEach(dropped -> sketches -= dropped.byTenant.size());
    }

    public void served(long bucket, long tenant, Key key, boolean write, long bytes, double millis) {
        Watch watch = watches.get(bucket);
        if (watch == null) {
            return;
        }
        Traffic request = Traffic.ofRequest(write, bytes);
        watch.waitedMillis += millis;
        watch.tenants.merge(tenant, request, Traffic::plus);
        if (watch.overridden.contains(key)) {
            watch.exact.merge(
                    key,
                    new Sample.HotKey(key, tenant, request, 1),
                    (old, one) ->
                            new Sample.HotKey(key, old.tenant(), old.traffic().plus(request), old.seen() + 1));
            return;
        }
        watch.tail = watch.tail.plus(request);
        if (random.nextDouble() < watch.rate && key.bytes().size() <= MAX_KEY_BYTES) {
            sample(watch, tenant, key, request);
        }
    }

    /** A chunk of a large object. Each is a register without an override. */
    public void streamed(long bucket, boolean write, long bytes) {
        Watch watch = watches.get(bucket);
        if (watch != null) {
            watch.tail = watch.tail.plus(Traffic.ofRequest(write, bytes));
        }
    }

    /** Ends the bucket's round at this proxy, and begins the next. */
    public Sample take(long bucket, long now) {
        Watch watch = watches.get(bucket);
        if (watch == null) {
            return Sample.EMPTY;
        }
        List<Sample.HotKey> keys = new ArrayList<>(new TreeMap<>(watch.exact).values());
        watch.byTenant.forEach((tenant, sketch) -> sketch.top(MAX_REPORTED_KEYS / watch.byTenant.size())
                .forEach(hot -> keys.add(new Sample.HotKey(
                        hot.getKey(),
                        tenant,
                        hot.getValue().times(1 / watch.rate),
                        hot.getValue().requests()))));
        Sample sample = new Sample(Math.max(1, now - watch.since), watch.waitedMillis, watch.tenants, watch.tail, keys);
        double tuned =
                watch.exact.values().stream().mapToDouble(Sample.HotKey::seen).sum();
        sketches -= watch.byTenant.size();
        watches.put(bucket, new Watch(now, nextRate(sample.requests(), tuned), watch.overridden));
        return sample;
    }

    /** A small sample finds the head, but the cooler keys behind it show only in a larger one. */
    private static double nextRate(double requests, double tunedRequests) {
        double all = Math.max(1, requests);
        return Math.min(1, Math.max(MIN_RATE + 3 * tunedRequests / all, MIN_SAMPLED_REQUESTS / all));
    }

    private void sample(Watch watch, long tenant, Key key, Traffic request) {
        KeySketch sketch = watch.byTenant.get(tenant);
        if (sketch == null) {
            if (sketches >= MAX_SKETCHES || watch.byTenant.size() >= MAX_SKETCHES_PER_BUCKET) {
                return;
            }
            sketch = new KeySketch();
            watch.byTenant.put(tenant, sketch);
            sketches++;
        }
        sketch.add(key, request);
    }

    private static final class Watch {
        final long since;
        final double rate;
        final Map<Long, Traffic> tenants = new HashMap<>();
        final Map<Key, Sample.HotKey> exact = new HashMap<>();
        final Map<Long, KeySketch> byTenant = new TreeMap<>();
        Set<Key> overridden;
        Traffic tail = Traffic.NONE;
        double waitedMillis;

        Watch(long since, double rate, Set<Key> overridden) {
            this.since = since;
            this.rate = rate;
            this.overridden = overridden;
        }
    }
}
