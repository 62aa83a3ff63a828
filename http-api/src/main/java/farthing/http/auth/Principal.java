package farthing.http.auth;

import farthing.actors.api.BucketAccess;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Permission;
import farthing.protocols.directory.Tenant;

/**
 * Who sent a request. A tenant's rights are looked up anew by its key in each catalog, so they end with the key.
 *
 * @param tenant its id, or {@link Tenant#ROOT}
 */
public record Principal(String name, long tenant, String accessKey, ChunkSignatures chunkSignatures) {
    static Principal root(String accessKey) {
        return new Principal(Tenant.ROOT_NAME, Tenant.ROOT, accessKey, ChunkSignatures.unchecked());
    }

    public boolean isRoot() {
        return tenant == Tenant.ROOT;
    }

    public boolean may(Permission wanted, Catalog catalog, Bucket bucket) {
        return isRoot()
                || catalog.tenancy()
                        .holderOf(accessKey)
                        .filter(holder -> holder.may(wanted, bucket))
                        .isPresent();
    }

    public BucketAccess to(Permission wanted, String bucketName) {
        return new BucketAccess(bucketName, tenant, (catalog, bucket) -> may(wanted, catalog, bucket));
    }

    Principal with(ChunkSignatures signatures) {
        return new Principal(name, tenant, accessKey, signatures);
    }
}
