package farthing.protocols.directory;

import farthing.protocols.data.InvalidInputException;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * An owner of buckets, access keys and grants.
 *
 * @param id never used again, so that a later tenant of the same name inherits nothing
 * @param grants by the bucket's name. A grant ends with its bucket, and one that awaits its bucket reserves the name.
 */
public record Tenant(long id, String name, Map<String, Permission> grants) {
    /** Stands where a tenant's id would, for the holder of the root credentials. */
    public static final long ROOT = 0;

    public static final String ROOT_NAME = "root";

    public Tenant {
        grants = Collections.unmodifiableMap(new TreeMap<>(grants));
    }

    public static void requireValidName(String name) {
        if (!name.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,62}") || name.equalsIgnoreCase(ROOT_NAME)) {
            throw new InvalidInputException("a tenant's name has 1 to 63 letters, digits, dots, hyphens and"
                    + " underscores, begins with a letter or digit, and is not root");
        }
    }

    public boolean owns(Bucket bucket) {
        return bucket.owner() == id;
    }

    /** The bucket must come from the same catalog as this tenant. */
    public boolean may(Permission wanted, Bucket bucket) {
        Permission granted = grants.get(bucket.name());
        return owns(bucket) || granted == wanted || granted == Permission.WRITE;
    }

    Tenant withoutGrant(String bucket) {
        Map<String, Permission> left = new TreeMap<>(grants);
        left.remove(bucket);
        return new Tenant(id, name, left);
    }
}
