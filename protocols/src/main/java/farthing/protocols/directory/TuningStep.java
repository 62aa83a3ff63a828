package farthing.protocols.directory;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Quorums;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A decision of the tuner, with the figures it went by.
 *
 * @param afterShift whether it is the first since the workload changed
 * @param tail the quorums of keys without an override, afterwards
 * @param share of the bucket's requests that go to the keys whose quorums change
 * @param writeShare of those requests, or of all if nothing changes
 * @param gain in throughput, as a fraction: of the change that is undone, or else the mean of the last steps
 * @param learned whether the trained oracle was asked, rather than the analytic one
 */
public record TuningStep(
        long atMillis,
        Action action,
        boolean afterShift,
        Changes keys,
        Quorums tail,
        double share,
        double writeShare,
        double requestsPerSecond,
        @Nullable Double gain,
        boolean learned) {

    /** What it did. */
    public enum Action {
        /** It gave the hottest keys their own quorums. */
        HEAD,
        TAIL,
        UNDONE,
        EXPIRED,
        /** It found nothing more worth changing. */
        SETTLED,
        RECOMMENDED
    }

    /** Counts of overrides. */
    public record Changes(int added, int changed, int removed) {
        public static Changes between(Map<Key, Quorums> before, Map<Key, Quorums> after) {
            int added = 0;
            int changed = 0;
            for (Map.Entry<Key, Quorums> override : after.entrySet()) {
                Quorums old = before.get(override.getKey());
                added += old == null ? 1 : 0;
                changed += old == null || old.equals(override.getValue()) ? 0 : 1;
            }
            return new Changes(added, changed, before.size() + added - after.size());
        }
    }
}
