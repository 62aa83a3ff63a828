package farthing.protocols.tuner;

import farthing.protocols.data.Key;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** What the manager remembers of a bucket's keys and tenants. Each round, all of it fades a little. */
final class Heat {
    private static final double FADING = 0.9;

    /** Where rounds have few requests it fades more slowly, or the cooler keys would never show. */
    private static final double REMEMBERED_REQUESTS = 30_000;

    /** A key's tenant counts as this many requests for it, which steadies the estimate for one that is seldom seen. */
    private static final double TENANT_WEIGHT = 2;

    /** The change of write share, averaged over requests and beyond what chance explains, that is a new workload. */
    private static final double SHIFT = 0.15;

    private static final int REMEMBERED_PER_SLOT = 4;
    private static final double FORGOTTEN_REQUESTS = 0.01;
    private static final long UNKNOWN_TENANT = -1;

    /** What is known of one key. */
    record Known(Key key, long tenant, Traffic traffic, double seen, long lastRound) {
        Known times(double factor) {
            return new Known(key, tenant, traffic.times(factor), seen * factor, lastRound);
        }
    }

    /** A write share and a size, and the number of requests that they rest on. */
    record Mix(double writeShare, double objectBytes, double evidence) {
        static Mix of(Traffic exact) {
            return new Mix(exact.writeShare(), exact.meanBytes(), exact.requests());
        }
    }

    /** How a bucket is used, and how it does. The sites are weighted by their requests. */
    record Conditions(double requestsPerSecond, double meanMillis, Traffic total, Map<String, Double> sites) {}

    private final Map<Key, Known> keys = new TreeMap<>();
    private final Map<Long, Traffic> tenants = new TreeMap<>();
    private final Map<String, Double> sites = new TreeMap<>();
    private double waitedMillis;
    private double requestsTimesRate;
    private long round;

    /** Takes in a round, and tells whether the workload has shifted. If so, the earlier rounds are forgotten. */
    boolean absorb(Observation seen, Set<Key> overridden, int slots) {
        round++;
        boolean shifted = drift(seen) > SHIFT;
        double kept = shifted ? 0 : Math.max(FADING, 1 - seen.requests() / REMEMBERED_REQUESTS);
        keys.replaceAll((key, known) -> known.times(kept));
        tenants.replaceAll((tenant, traffic) -> traffic.times(kept));
        sites.replaceAll((site, requests) -> requests * kept);
        seen.sites().forEach((site, requests) -> sites.merge(site, requests, Double::sum));
        sites.values().removeIf(requests -> requests < FORGOTTEN_REQUESTS);
        waitedMillis =
                waitedMillis * kept + seen.requests() * seen.performance().meanMillis();
        requestsTimesRate =
                requestsTimesRate * kept + seen.requests() * seen.performance().requestsPerSecond();
        seen.tenants().forEach((tenant, traffic) -> tenants.merge(tenant, traffic, Traffic::plus));
        tenants.values().removeIf(traffic -> traffic.requests() < FORGOTTEN_REQUESTS);
        seen.keys().values().forEach(this::add);
        overridden.forEach(key -> keys.putIfAbsent(key, new Known(key, UNKNOWN_TENANT, Traffic.NONE, 0, round)));
        prune(overridden, slots);
        return shifted;
    }

    long round() {
        return round;
    }

    Traffic total() {
        return tenants.values().stream().reduce(Traffic.NONE, Traffic::plus);
    }

    /** The conditions that the remembered requests met, so that one thin round does not change the oracle's mind. */
    Conditions conditions() {
        double requests = Math.max(1, total().requests());
        return new Conditions(requestsTimesRate / requests, waitedMillis / requests, total(), sites);
    }

    Map<Long, Traffic> tenants() {
        return tenants;
    }

    Collection<Known> keys() {
        return keys.values();
    }

    Traffic trafficOf(Collection<Key> some) {
        return new TreeSet<>(some)
                .stream()
                        .map(keys::get)
                        .filter(Objects::nonNull)
                        .map(Known::traffic)
                        .reduce(Traffic.NONE, Traffic::plus);
    }

    /** Empty while nothing is known of the key or its tenant. */
    Optional<Mix> mixOf(Known known) {
        Traffic tenant = tenants.getOrDefault(known.tenant(), Traffic.NONE);
        double prior = tenant.requests() > 0 ? TENANT_WEIGHT : 0;
        double evidence = known.seen() + prior;
        return evidence == 0
                ? Optional.empty()
                : Optional.of(new Mix(
                        (known.traffic().writeShare() * known.seen() + tenant.writeShare() * prior) / evidence,
                        (known.seen() > 0 ? known.traffic() : tenant).meanBytes(),
                        evidence));
    }

    private void add(Sample.HotKey hot) {
        keys.merge(
                hot.key(),
                new Known(hot.key(), hot.tenant(), hot.traffic(), hot.seen(), round),
                (old, now) -> new Known(
                        now.key(), now.tenant(), old.traffic().plus(now.traffic()), old.seen() + now.seen(), round));
    }

    /** Tenants show a shift that is spread over many cool keys, and keys one that leaves a tenant's mix as it was. */
    private double drift(Observation seen) {
        double byTenant = 0;
        for (Map.Entry<Long, Traffic> now : seen.tenants().entrySet()) {
            Traffic old = tenants.getOrDefault(now.getKey(), Traffic.NONE);
            byTenant +=
                    drift(old, old.requests(), now.getValue(), now.getValue().requests());
        }
        double byKey = 0;
        for (Sample.HotKey now : seen.keys().values()) {
            Known old = keys.get(now.key());
            byKey += old == null ? 0 : drift(old.traffic(), old.seen(), now.traffic(), now.seen());
        }
        return Math.max(byTenant, byKey) / Math.max(1, seen.requests());
    }

    private static double drift(Traffic old, double oldSeen, Traffic now, double nowSeen) {
        double twoStandardErrors = Math.sqrt(1 / oldSeen + 1 / nowSeen);
        return now.requests() * Math.max(0, Math.abs(now.writeShare() - old.writeShare()) - twoStandardErrors);
    }

    private void prune(Set<Key> overridden, int slots) {
        int perTenant = Math.max(1, REMEMBERED_PER_SLOT * slots / Math.max(1, tenants.size()));
        Map<Long, Integer> counts = new HashMap<>();
        keys.values().stream()
                .filter(known -> !overridden.contains(known.key()))
                .sorted(Comparator.comparingDouble(known -> -known.traffic().requests()))
                .toList()
                .forEach(known -> {
                    if (known.seen() < FORGOTTEN_REQUESTS
                            || counts.merge(known.tenant(), 1, Integer::sum) > perTenant) {
                        keys.remove(known.key());
                    }
                });
    }
}
