package farthing.protocols.ring;

import farthing.protocols.sizing.Touch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What a storage node has seen of its tenants' use of the cache, until the coordinator asks. */
public final class Observations {
    private static final int MAX_TOUCHES = 32_768;

    private final Map<Long, Counts> counts = new TreeMap<>();

    private List<Touch> touches = new ArrayList<>();
    private Map<Long, Long> thresholds = Map.of();

    public void count(long tenant, Counts read) {
        counts.merge(tenant, read, Counts::plus);
    }

    public void touch(Touch touch) {
        if (touches.size() < MAX_TOUCHES && touch.lot() <= thresholds.getOrDefault(touch.tenant(), Long.MAX_VALUE)) {
            touches.add(touch);
        }
    }

    public CacheMessage.RouterReport report(Owner self, CacheMessage.CacheOrders orders) {
        List<Touch> taken = touches;
        touches = new ArrayList<>();
        thresholds = orders.thresholds();
        return new CacheMessage.RouterReport(self, orders.number(), new TreeMap<>(counts), taken);
    }
}
