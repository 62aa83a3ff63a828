package farthing.protocols.autopilot;

import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Instruction;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Notices round trips that have long differed from those that plans are made with. */
final class RoundTrips {
    private static final double MIN_DIFFERENCE = 0.2;
    private static final double MIN_DIFFERENCE_MS = 5;

    private record Pair(String first, String second) {}

    private final long lastingMillis;
    private Map<Pair, Long> differingSince = Map.of();

    RoundTrips(Duration lasting) {
        this.lastingMillis = lasting.toMillis();
    }

    Optional<Instruction> review(Catalog catalog, Map<String, Map<String, Double>> measured, long now) {
        Topology planned = catalog.planningTopology();
        Map<Pair, Long> differing = new HashMap<>();
        Map<String, Map<String, Double>> replaced = new TreeMap<>();
        catalog.measuredRttMs().forEach((site, row) -> replaced.put(site, new TreeMap<>(row)));
        measured.forEach((first, row) -> row.forEach((second, millis) -> {
            if (!planned.hasSite(first)
                    || !planned.hasSite(second)
                    || !differ(millis, planned.roundTripMs(first, second))) {
                return;
            }
            Pair pair = new Pair(first, second);
            long since = differingSince.getOrDefault(pair, now);
            differing.put(pair, since);
            if (now - since >= lastingMillis) {
                replaced.computeIfAbsent(first, site -> new TreeMap<>())
                        .compute(
                                second,
                                (site, old) -> differ(millis, catalog.topology().roundTripMs(first, second))
                                        ? Double.valueOf(Math.rint(millis * 10) / 10)
                                        : null);
            }
        }));
        differingSince = differing;
        replaced.values().removeIf(Map::isEmpty);
        return replaced.equals(catalog.measuredRttMs())
                ? Optional.empty()
                : Optional.of(new Instruction.SetRoundTrips(replaced));
    }

    private static boolean differ(double measured, double planned) {
        return Math.abs(measured - planned) > Math.max(MIN_DIFFERENCE_MS, MIN_DIFFERENCE * planned);
    }
}
