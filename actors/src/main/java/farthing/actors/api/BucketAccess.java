package farthing.actors.api;

import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import java.util.function.BiPredicate;

/**
 * A bucket's name, and who may use it. The check is made on the very bucket that serves the request, since a name can
 * pass to another owner at any moment.
 */
public record BucketAccess(String name, BiPredicate<Catalog, Bucket> allowed) {
    public static BucketAccess unrestricted(String name) {
        return new BucketAccess(name, (catalog, bucket) -> true);
    }
}
