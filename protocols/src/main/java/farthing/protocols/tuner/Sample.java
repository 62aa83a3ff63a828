package farthing.protocols.tuner;

import farthing.protocols.data.Key;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What one proxy saw of one bucket since it was last asked.
 *
 * @param millis for how long it watched
 * @param waitedMillis the times of all those requests together
 * @param tail the requests for keys without an override, and for chunks
 * @param keys those with an override, and the hottest others
 */
public record Sample(long millis, double waitedMillis, Map<Long, Traffic> tenants, Traffic tail, List<HotKey> keys) {
    static final Sample EMPTY = new Sample(1, 0, Map.of(), Traffic.NONE, List.of());

    public Sample {
        tenants = Map.copyOf(tenants);
        keys = List.copyOf(keys);
    }

    /** One key's traffic, as estimated from the requests that were {@code seen}. */
    public record HotKey(Key key, long tenant, Traffic traffic, double seen) {}

    double requests() {
        return new TreeMap<>(tenants)
                .values().stream().mapToDouble(Traffic::requests).sum();
    }
}
