package farthing.actors.api;

import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Tenant;
import java.util.function.BiPredicate;

/**
 * A bucket's name, and who may use it. The check is made on the very bucket that serves the request, since a name can
 * pass to another owner at any moment.
 *
 * @param tenant the id of the one that asks
 */
public record BucketAccess(String name, long tenant, BiPredicate<Catalog, Bucket> allowed) {
    public static BucketAccess unrestricted(String name) {
        return new BucketAccess(name, Tenant.ROOT, (catalog, bucket) -> true);
    }
}
