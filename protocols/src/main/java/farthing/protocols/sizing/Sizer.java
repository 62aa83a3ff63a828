package farthing.protocols.sizing;

import farthing.protocols.cache.CacheSettings;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Moves a tenant's sizes toward its goal, a round at a time. */
public final class Sizer {
    /** Smaller changes are not worth an amendment. */
    private static final double MIN_CHANGE = 0.02;

    /** Until there are curves, a tenant gets this part of a node at each site. */
    private static final int FIRST_PARTS = 4;

    /** Smoothing starts from at most this many times the wanted size, since much more is plainly waste. */
    private static final int MAX_EXCESS = 3;

    private Sizer() {}

    /** For a new or changed goal. It keeps the sizes that the tenant has, as far as it can afford them. */
    public static Allowance first(Goal goal, @Nullable Allowance old, Topology topology, CacheSettings settings) {
        Map<String, Long> sizes = new TreeMap<>();
        if (!(goal instanceof Goal.Size)) {
            topology.siteNames()
                    .forEach(site ->
                            sizes.put(site, old == null ? settings.nodeBytes() / FIRST_PARTS : old.bytesAt(site)));
        }
        return new Allowance(goal, sizes).affordable(topology);
    }

    /** A site without a curve has not answered, or has no whole round yet, and keeps its size. */
    public static Allowance next(
            Allowance present, Map<String, Curve> curves, Topology topology, CacheSettings settings) {
        Allowance old = present.affordable(topology);
        long maxBytes = settings.nodeBytes() * settings.maxNodes();
        Map<String, Long> wanted = new TreeMap<>();
        if (old.goal() instanceof Goal.HitRate rate) {
            curves.forEach((site, curve) -> wanted.put(site, Math.min(maxBytes, curve.bytesFor(rate.target()))));
        } else if (old.goal() instanceof Goal.Budget budget) {
            double left = budget.usdPerMonth();
            List<Summit.Offer> offers = new ArrayList<>();
            for (Site site : topology.sites()) {
                Curve curve = curves.get(site.name());
                if (curve == null) {
                    left -= old.bytesAt(site.name()) * site.memoryUsdPerByteMonth();
                } else {
                    offers.add(new Summit.Offer(site.name(), curve, site.memoryUsdPerByteMonth(), maxBytes));
                }
            }
            wanted.putAll(Summit.split(Math.max(0, left), offers));
        }
        Map<String, Long> sizes = new TreeMap<>(old.bytesBySite());
        wanted.forEach((site, bytes) -> sizes.put(site, (Math.min(old.bytesAt(site), MAX_EXCESS * bytes) + bytes) / 2));
        boolean changed = sizes.entrySet().stream()
                .anyMatch(size -> Math.abs(size.getValue() - old.bytesAt(size.getKey()))
                        > MIN_CHANGE * old.bytesAt(size.getKey()));
        return changed ? new Allowance(old.goal(), sizes).affordable(topology) : old;
    }
}
