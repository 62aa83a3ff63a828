package farthing.protocols.directory;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The catalog's tenants by name, and their keys by id. The bounds keep it under 2 MiB, a quarter of a snapshot. */
public record Tenancy(Map<String, Tenant> tenants, Map<String, AccessKey> keys) {
    public static final Tenancy NONE = new Tenancy(Map.of(), Map.of());

    public static final int MAX_TENANTS = 1_000;
    public static final int MAX_KEYS_PER_TENANT = 8;

    /** A tenant with its grants is one journal entry. */
    public static final int MAX_GRANTS_PER_TENANT = 1_000;

    public static final int MAX_GRANTS = 10_000;

    public Tenancy {
        tenants = Collections.unmodifiableMap(new TreeMap<>(tenants));
        keys = Collections.unmodifiableMap(new TreeMap<>(keys));
    }

    /** Empty if the key is unknown or revoked. */
    public Optional<Tenant> holderOf(String keyId) {
        return Optional.ofNullable(keys.get(keyId)).map(key -> tenants.get(key.tenant()));
    }

    public List<AccessKey> keysOf(String tenant) {
        return keys.values().stream().filter(key -> key.tenant().equals(tenant)).toList();
    }

    public Optional<Tenant> withId(long id) {
        return tenants.values().stream().filter(tenant -> tenant.id() == id).findFirst();
    }

    /** The buckets of a deleted tenant are root's. */
    long ownerOf(Bucket bucket) {
        return withId(bucket.owner()).isPresent() ? bucket.owner() : Tenant.ROOT;
    }

    Tenancy with(Tenant tenant) {
        Map<String, Tenant> changed = new TreeMap<>(tenants);
        changed.put(tenant.name(), tenant);
        return new Tenancy(changed, keys);
    }

    Tenancy with(AccessKey key) {
        Map<String, AccessKey> changed = new TreeMap<>(keys);
        changed.put(key.id(), key);
        return new Tenancy(tenants, changed);
    }

    Tenancy withoutTenant(String name) {
        Map<String, Tenant> tenantsLeft = new TreeMap<>(tenants);
        tenantsLeft.remove(name);
        Map<String, AccessKey> keysLeft = new TreeMap<>(keys);
        keysLeft.values().removeIf(key -> key.tenant().equals(name));
        return new Tenancy(tenantsLeft, keysLeft);
    }

    Tenancy withoutKey(String id) {
        Map<String, AccessKey> left = new TreeMap<>(keys);
        left.remove(id);
        return new Tenancy(tenants, left);
    }

    Tenancy withoutGrantsOn(String bucket) {
        Map<String, Tenant> changed = new TreeMap<>(tenants);
        changed.replaceAll((name, tenant) -> tenant.withoutGrant(bucket));
        return new Tenancy(changed, keys);
    }
}
