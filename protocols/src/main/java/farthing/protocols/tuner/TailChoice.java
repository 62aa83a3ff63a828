package farthing.protocols.tuner;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Quorums;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Chooses the tail's quorums. Where tenants differ, the tail's mean suits none of them, and what counts is whose keys
 * are left over once the others have overrides.
 */
record TailChoice(Heat heat, Advice advice, Allotment allotment) {
    /** The share of requests by which another tail must beat the one that suits the mean. */
    private static final double MARGIN = 0.005;

    Quorums insteadOf(Quorums forTheMean) {
        List<Quorums> rivals = heat.tenants().values().stream()
                .map(traffic -> advice.choose(Heat.Mix.of(traffic), forTheMean))
                .filter(wanted -> !wanted.equals(forTheMean))
                .distinct()
                .toList();
        Quorums best = forTheMean;
        double fewest = rivals.isEmpty()
                ? 0
                : misfits(forTheMean) - MARGIN * heat.total().requests();
        for (Quorums rival : rivals) {
            double misfits = misfits(rival);
            if (misfits < fewest) {
                best = rival;
                fewest = misfits;
            }
        }
        return best;
    }

    /** The requests that a tail would leave on quorums that do not suit them. */
    private double misfits(Quorums tail) {
        Set<Key> overridden =
                allotment.with(tail, Integer.MAX_VALUE).overrides().keySet();
        Map<Long, Traffic> left = new TreeMap<>(heat.tenants());
        heat.keys().stream()
                .filter(known -> overridden.contains(known.key()))
                .forEach(known -> left.computeIfPresent(known.tenant(), (tenant, all) -> all.minus(known.traffic())));
        return left.entrySet().stream()
                .filter(tenant -> !advice.choose(
                                Heat.Mix.of(requireNonNull(heat.tenants().get(tenant.getKey()))), tail)
                        .equals(tail))
                .mapToDouble(tenant -> Math.max(0, tenant.getValue().requests()))
                .sum();
    }
}
