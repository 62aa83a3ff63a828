package farthing.protocols.meter;

import farthing.protocols.planner.CostModel;
import farthing.protocols.policy.Workload;
import farthing.protocols.replica.Contents;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * A bucket's workload in its last measuring round.
 *
 * @param sites those that had requests
 */
public record Measurement(Map<String, Activity> sites, Contents contents) {
    /** What a request and a stored key cost beside their values, roughly, in bytes of value. */
    private static final double REQUEST_BYTES = 400;

    private static final double KEY_BYTES = 100;

    public Measurement {
        sites = Collections.unmodifiableMap(new TreeMap<>(sites));
    }

    public Activity total() {
        return sites.values().stream().reduce(Activity.NONE, Activity::plus);
    }

    /** The plain figures. The size is that of the mean request or, without any, of the mean object. */
    public Workload observed() {
        Flow all = total().all();
        Map<String, Double> clients = new TreeMap<>();
        if (all.requestsPerSecond() == 0) {
            return new Workload(0, 1, meanStoredBytes(), contents.objects(), clients);
        }
        sites.forEach(
                (site, activity) -> clients.put(site, activity.all().requestsPerSecond() / all.requestsPerSecond()));
        return new Workload(
                all.requestsPerSecond(),
                total().reads().requestsPerSecond() / all.requestsPerSecond(),
                Math.round(all.bytesPerSecond() / all.requestsPerSecond()),
                contents.objects(),
                clients,
                total().cacheHitRate());
    }

    /**
     * The workload to plan for. The cost model knows one size of object, so where reads, writes and stored objects
     * differ in size, this has as many bytes of each as were measured, at the size of whichever costs more.
     */
    public Workload equivalent() {
        Activity total = total();
        double weight = weightOf(total.all());
        boolean mostlyTraffic = weight * CostModel.SECONDS_PER_MONTH > contents.valueBytes();
        long size = mostlyTraffic ? observed().objectBytes() : meanStoredBytes();
        Map<String, Double> clients = new TreeMap<>();
        sites.forEach((site, activity) -> clients.put(site, weightOf(activity.all()) / weight));
        return new Workload(
                weight / (size + REQUEST_BYTES),
                weight == 0 ? 1 : weightOf(total.reads()) / weight,
                size,
                Math.round((contents.valueBytes() + contents.objects() * KEY_BYTES) / (size + KEY_BYTES)),
                clients,
                total.cacheHitRate());
    }

    private long meanStoredBytes() {
        return contents.valueBytes() / Math.max(1, contents.objects());
    }

    private static double weightOf(Flow flow) {
        return flow.bytesPerSecond() + flow.requestsPerSecond() * REQUEST_BYTES;
    }
}
