package farthing.protocols.directory;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Quorums;
import java.util.HashMap;
import java.util.Map;

/**
 * The room for the tuner's overrides, which stand in views, journal entries and snapshots. It is counted in slots, and
 * a long key takes several. The cluster's slots go equally to the owners of tuned buckets.
 */
public final class OverrideRoom {
    public static final int BUCKET_SLOTS = 512;

    private static final int CLUSTER_SLOTS = 8_192;
    private static final int KEY_BYTES_PER_SLOT = 48;

    private OverrideRoom() {}

    public static int slots(Key key) {
        return 1 + (key.bytes().size() - 1) / KEY_BYTES_PER_SLOT;
    }

    public static int slots(Map<Key, Quorums> overrides) {
        return overrides.keySet().stream().mapToInt(OverrideRoom::slots).sum();
    }

    public static int allowance(Catalog catalog, Bucket bucket) {
        Map<Long, Integer> bucketsByOwner = new HashMap<>(Map.of(bucket.owner(), 1));
        int taken = 0;
        for (Bucket other : catalog.buckets().values()) {
            if (other.id() != bucket.id() && other.policy().tuner() != null) {
                bucketsByOwner.merge(other.owner(), 1, Integer::sum);
                taken += slots(other.tuned().overrides());
            }
        }
        int fair = CLUSTER_SLOTS / bucketsByOwner.size() / bucketsByOwner.getOrDefault(bucket.owner(), 1);
        return Math.max(0, Math.min(Math.min(BUCKET_SLOTS, fair), CLUSTER_SLOTS - taken));
    }
}
