package farthing.protocols.policy;

import farthing.protocols.cache.CacheSettings;
import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A bucket's policy, as its owner wrote it.
 *
 * @param tolerate site failures to survive
 * @param layout pins the layout
 * @param overrides quorum sizes for single keys of a pinned ABD layout
 * @param tuner null unless the objective is throughput
 * @param eventual null unless that is the bucket's kind
 * @param cache null if the bucket makes no use of the site cache
 */
public record Policy(
        @Nullable Integer tolerate,
        Slo slo,
        @Nullable Workload workload,
        @Nullable Layout layout,
        Map<Key, Quorums> overrides,
        @Nullable List<String> allowedSites,
        @Nullable Integer adaptSeconds,
        Piloting autopilot,
        @Nullable TunerSettings tuner,
        @Nullable EventualSettings eventual,
        @Nullable CachePolicy cache) {
    /** Overrides travel in every view, so they are few. */
    public static final int MAX_OVERRIDES = 256;

    public static final Policy DEFAULT = new Policy(null, Slo.NONE, null, null, Map.of(), null, null);

    private static final int DEFAULT_ADAPT_SECONDS = 30;

    public Policy {
        overrides = Map.copyOf(overrides);
        allowedSites = allowedSites == null ? null : List.copyOf(allowedSites);
    }

    public Policy(
            @Nullable Integer tolerate,
            Slo slo,
            @Nullable Workload workload,
            @Nullable Layout layout,
            Map<Key, Quorums> overrides,
            @Nullable List<String> allowedSites,
            @Nullable Integer adaptSeconds) {
        this(
                tolerate,
                slo,
                workload,
                layout,
                overrides,
                allowedSites,
                adaptSeconds,
                Piloting.DEFAULT,
                null,
                null,
                null);
    }

    /** The length of a measuring round. */
    public Duration round() {
        return Duration.ofSeconds(adaptSeconds == null ? DEFAULT_ADAPT_SECONDS : adaptSeconds);
    }

    /** Whether the planner, asked afresh, would make the same of both. */
    public boolean plansLike(Policy other) {
        return (tuner == null) == (other.tuner == null)
                && equals(new Policy(
                        other.tolerate,
                        other.slo,
                        other.workload,
                        other.layout,
                        other.overrides,
                        other.allowedSites,
                        adaptSeconds,
                        autopilot,
                        tuner,
                        other.eventual,
                        other.cache));
    }

    /** Those that guide an eventual bucket's copies. */
    public List<EventualSettings.Attribute> attributes() {
        return eventual == null ? List.of() : eventual.attributes();
    }

    public boolean steersExtraReplicas() {
        return eventual != null && (slo.getMeanMs() != null || eventual.budgetUsdPerMonth() != null);
    }

    public String kind() {
        if (isVolatile()) {
            return "cache";
        }
        return eventual == null ? "linearizable" : "eventual";
    }

    public boolean isVolatile() {
        return cache instanceof CachePolicy.Volatile;
    }

    public boolean isCachedAt(String site) {
        return cache != null && (allowedSites == null || allowedSites.contains(site));
    }

    public @Nullable String spillTo() {
        return cache instanceof CachePolicy.Volatile own ? own.spillTo() : null;
    }

    /** The workload, with an estimate of the cache's hit rate where none is given. */
    public @Nullable Workload plannedWorkload(int sites) {
        return workload != null && cache != null && workload.cacheHitRate() == null
                ? workload.throughCache(CacheSettings.DEFAULT.nodeBytes(), sites)
                : workload;
    }

    public Policy withSlo(Slo other) {
        return new Policy(
                tolerate,
                other,
                workload,
                layout,
                overrides,
                allowedSites,
                adaptSeconds,
                autopilot,
                tuner,
                eventual,
                cache);
    }

    public Policy withWorkload(Workload other) {
        return new Policy(
                tolerate, slo, other, layout, overrides, allowedSites, adaptSeconds, autopilot, tuner, eventual, cache);
    }
}
