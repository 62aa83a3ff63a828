package farthing.http.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.CacheJson;
import farthing.json.Json;
import farthing.protocols.cache.SharedCache;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Tenant;
import farthing.protocols.ring.CacheBill;
import farthing.protocols.ring.Counts;
import farthing.protocols.ring.SiteCache;
import java.util.Map;
import java.util.Optional;

/** How the cache stands at each site, and what it costs each tenant. */
final class SiteCacheJson {
    private SiteCacheJson() {}

    static ObjectNode write(Catalog catalog, Map<String, SiteCache> caches) {
        ObjectNode json = CacheJson.write(catalog.caching().settings());
        ObjectNode sites = json.putObject("sites");
        for (String site : catalog.topology().siteNames()) {
            SiteCache cache = caches.getOrDefault(site, SiteCache.NONE);
            ObjectNode entry = sites.putObject(site)
                    .put("nodes", cache.nodes().size())
                    .put("launching", cache.launching())
                    .put("migrating", cache.migrating());
            ArrayNode ring = entry.putArray("ring");
            cache.nodes()
                    .forEach(node -> ring.addObject()
                            .put("id", node.id().toString())
                            .put("role", Json.name(node.role()))
                            .put("share", node.share())
                            .put("entries", node.entries())
                            .put("usedBytes", node.usedBytes()));
            ObjectNode tenants = entry.putObject("tenants");
            cache.tenants()
                    .forEach((tenant, share) ->
                            nameOf(catalog, tenant).ifPresent(name -> tenants.set(name, write(share))));
        }
        return json;
    }

    /** The bill's part on caches. */
    static ObjectNode writeBill(Catalog catalog, Map<String, SiteCache> sites) {
        ObjectNode json = Json.object().put("usdPerMonth", 0).put("savedUsd", 0);
        ObjectNode tenants = json.putObject("tenants");
        CacheBill.byTenant(catalog, sites)
                .forEach((tenant, bill) -> nameOf(catalog, tenant).ifPresent(name -> {
                    tenants.set(name, write(bill.use(), bill.counts()).put("usdPerMonth", bill.usdPerMonth()));
                    json.put("usdPerMonth", json.path("usdPerMonth").asDouble() + bill.usdPerMonth())
                            .put(
                                    "savedUsd",
                                    json.path("savedUsd").asDouble()
                                            + bill.counts().savedUsd());
                }));
        return json;
    }

    private static ObjectNode write(SiteCache.Share share) {
        ObjectNode json = write(share.use(), share.counts());
        ArrayNode curve = json.putArray("curve");
        share.curve()
                .points()
                .forEach(point -> curve.addObject()
                        .put("bytes", point.bytes())
                        .put("hitRate", point.hitRate())
                        .put("savesUsdPerMonth", point.usdPerMonth()));
        return json;
    }

    private static ObjectNode write(SharedCache.Use use, Counts counts) {
        return Json.object()
                .put("allocatedBytes", use.allocatedBytes())
                .put("usedBytes", use.usedBytes())
                .put("hits", counts.hits())
                .put("misses", counts.misses())
                .put("sharedHits", counts.sharedHits())
                .put("savedUsd", counts.savedUsd());
    }

    private static Optional<String> nameOf(Catalog catalog, long tenant) {
        return tenant == Tenant.ROOT
                ? Optional.of(Tenant.ROOT_NAME)
                : catalog.tenancy().withId(tenant).map(Tenant::name);
    }
}
