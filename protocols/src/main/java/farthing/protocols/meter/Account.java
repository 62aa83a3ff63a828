package farthing.protocols.meter;

import farthing.protocols.node.NodeId;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One node's figures, or those of them that changed after some version. Only that node changes them.
 *
 * @param openedMillis when the node began to count
 * @param bytesTo all that it has sent, by site
 * @param roundTripMs to the other sites that answer
 * @param buckets by id, with the cluster's own traffic under the id of {@link Charge#CLUSTER}
 * @param storageUsdPerGbMonth the mean price of its tiers; null if it has none, and its site's price counts
 */
public record Account(
        NodeId node,
        String site,
        long version,
        long openedMillis,
        Map<String, Long> bytesTo,
        Map<String, Double> roundTripMs,
        Map<Long, Usage> buckets,
        @Nullable Double storageUsdPerGbMonth) {
    public Account {
        bytesTo = Collections.unmodifiableMap(new TreeMap<>(bytesTo));
        roundTripMs = Collections.unmodifiableMap(new TreeMap<>(roundTripMs));
        buckets = Collections.unmodifiableMap(new TreeMap<>(buckets));
    }

    public static Account opened(NodeId node, String site, long wallMillis) {
        return new Account(node, site, 0, wallMillis, Map.of(), Map.of(), Map.of(), null);
    }

    public Usage usage(long bucket) {
        return buckets.getOrDefault(bucket, Usage.NONE);
    }

    /** After a restart, since other nodes' copies hold rounds that were not saved. */
    public Account reissued(long newVersion) {
        Map<Long, Usage> all = new TreeMap<>(buckets);
        all.replaceAll((bucket, usage) -> usage.inVersion(newVersion));
        return new Account(node, site, newVersion, openedMillis, bytesTo, roundTripMs, all, storageUsdPerGbMonth);
    }

    Account changesAfter(long known) {
        return keeping((bucket, usage) -> usage.version() > known);
    }

    Account withChanges(Account changes) {
        Map<Long, Usage> merged = new TreeMap<>(buckets);
        merged.putAll(changes.buckets);
        return changes.with(merged);
    }

    Account keeping(BiPredicate<Long, Usage> wanted) {
        Map<Long, Usage> kept = new TreeMap<>(buckets);
        kept.entrySet().removeIf(entry -> !wanted.test(entry.getKey(), entry.getValue()));
        return with(kept);
    }

    private Account with(Map<Long, Usage> others) {
        return new Account(node, site, version, openedMillis, bytesTo, roundTripMs, others, storageUsdPerGbMonth);
    }
}
