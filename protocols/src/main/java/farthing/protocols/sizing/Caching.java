package farthing.protocols.sizing;

import farthing.protocols.cache.CacheSettings;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The catalog's part on caches. Allowances are by tenant id; a tenant without one shares what they leave. */
public record Caching(CacheSettings settings, Map<Long, Allowance> allowances) {
    public static final Caching DEFAULT = new Caching(CacheSettings.DEFAULT, Map.of());

    public Caching {
        allowances = Collections.unmodifiableMap(new TreeMap<>(allowances));
    }

    public Caching with(CacheSettings others) {
        return new Caching(others, allowances);
    }

    public Caching with(long tenant, @Nullable Allowance allowance) {
        Map<Long, Allowance> changed = new TreeMap<>(allowances);
        changed.compute(tenant, (id, old) -> allowance);
        return new Caching(settings, changed);
    }
}
