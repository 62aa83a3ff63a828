package farthing.protocols.cache;

import farthing.protocols.index.CacheKey;
import java.util.List;

/**
 * An entry on its way to another node.
 *
 * @param tenants those that hold it
 * @param idleMillis since its last use
 */
public record Parcel(CacheKey key, Item item, List<Long> tenants, long idleMillis) {}
