package farthing.protocols.sizing;

import farthing.protocols.topology.Topology;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** A tenant's goal, and the sizes that it has led to, by site. */
public record Allowance(Goal goal, Map<String, Long> bytesBySite) {
    public Allowance {
        bytesBySite = Collections.unmodifiableMap(new TreeMap<>(bytesBySite));
    }

    public long bytesAt(String site) {
        return goal instanceof Goal.Size size ? size.bytes() : bytesBySite.getOrDefault(site, 0L);
    }

    public double usdPerMonth(Topology topology) {
        return topology.sites().stream()
                .mapToDouble(site -> bytesAt(site.name()) * site.memoryUsdPerByteMonth())
                .sum();
    }

    /** Shrunk to its budget, should prices or the budget have changed. */
    public Allowance affordable(Topology topology) {
        double usd = usdPerMonth(topology);
        if (!(goal instanceof Goal.Budget budget) || usd <= budget.usdPerMonth()) {
            return this;
        }
        Map<String, Long> less = new TreeMap<>(bytesBySite);
        less.replaceAll((site, bytes) -> Math.max(0, (long) (bytes * budget.usdPerMonth() / usd) - 1));
        return new Allowance(goal, less);
    }

    /** Whether the store chooses its sizes. */
    public boolean isSized() {
        return !(goal instanceof Goal.Size);
    }
}
