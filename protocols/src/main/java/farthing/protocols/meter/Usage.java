package farthing.protocols.meter;

import farthing.protocols.register.Purpose;
import farthing.protocols.replica.Contents;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * One node's figures for one bucket.
 *
 * @param version of the account when this last changed
 * @param groups what its replica holds, by group
 * @param activity in the last whole round
 */
public record Usage(
        long version,
        long requests,
        Map<Purpose, Spend> sent,
        RecentSpend recent,
        Map<Integer, Contents> groups,
        Activity activity) {
    public static final Usage NONE = new Usage(0, 0, Map.of(), RecentSpend.NONE, Map.of(), Activity.NONE);

    public Usage {
        sent = Collections.unmodifiableMap(new TreeMap<>(sent));
        groups = Collections.unmodifiableMap(new TreeMap<>(groups));
    }

    Usage inVersion(long other) {
        return new Usage(other, requests, sent, recent, groups, activity);
    }
}
