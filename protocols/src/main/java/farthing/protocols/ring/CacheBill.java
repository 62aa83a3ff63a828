package farthing.protocols.ring;

import farthing.protocols.cache.SharedCache;
import farthing.protocols.directory.Catalog;
import java.util.Map;
import java.util.TreeMap;

/**
 * A tenant's cache at all sites. It pays for its allowance, or without one for what it uses.
 *
 * @param usdPerMonth at the present sizes
 */
public record CacheBill(SharedCache.Use use, Counts counts, double usdPerMonth) {
    public static Map<Long, CacheBill> byTenant(Catalog catalog, Map<String, SiteCache> sites) {
        Map<Long, CacheBill> bills = new TreeMap<>();
        sites.forEach((site, cache) -> cache.tenants().forEach((tenant, share) -> {
            long bytes = catalog.caching().allowances().containsKey(tenant)
                    ? share.use().allocatedBytes()
                    : share.use().usedBytes();
            double price = catalog.topology().hasSite(site)
                    ? catalog.topology().site(site).memoryUsdPerByteMonth()
                    : 0;
            bills.merge(tenant, new CacheBill(share.use(), share.counts(), bytes * price), CacheBill::plus);
        }));
        return bills;
    }

    private CacheBill plus(CacheBill other) {
        return new CacheBill(use.plus(other.use), counts.plus(other.counts), usdPerMonth + other.usdPerMonth);
    }
}
