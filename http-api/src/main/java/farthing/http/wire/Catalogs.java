package farthing.http.wire;

import farthing.actors.api.AdminService;
import farthing.actors.api.BucketAccess;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Outcome;
import java.util.concurrent.CompletionStage;

/** Reads the catalog for a route: fresh if the voters answer, and otherwise this node's copy. */
public final class Catalogs {
    private Catalogs() {}

    public static Catalog local(AdminService admin) {
        return admin.catalog().orElseThrow(HttpException::notReady);
    }

    public static CompletionStage<Catalog> latest(AdminService admin) {
        return admin.freshCatalog().thenApply(fresh -> fresh.orElseGet(() -> local(admin)));
    }

    public static CompletionStage<Bucket> bucket(AdminService admin, String name) {
        return bucket(admin, BucketAccess.unrestricted(name));
    }

    /** Only a fresh catalog can show that a bucket does not exist. */
    public static CompletionStage<Bucket> bucket(AdminService admin, BucketAccess access) {
        String name = access.name();
        return admin.freshCatalog().thenApply(fresh -> {
            Catalog catalog = fresh.orElseGet(() -> local(admin));
            Bucket bucket = catalog.buckets().get(name);
            if (bucket != null) {
                if (!access.allowed().test(catalog, bucket)) {
                    throw HttpException.of(new Outcome.Failed<Bucket>(Failure.DENIED, false, 0), name);
                }
                return bucket;
            }
            throw fresh.isPresent()
                    ? HttpException.noSuchBucket(name)
                    : new HttpException(
                            ErrorCode.SERVICE_UNAVAILABLE, "too few voters answered to tell whether the bucket exists");
        });
    }
}
