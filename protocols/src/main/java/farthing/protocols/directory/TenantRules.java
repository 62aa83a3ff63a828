package farthing.protocols.directory;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.InvalidInputException;
import java.util.Map;
import java.util.Optional;

/** The directory's rules for tenants, their keys and their grants. */
final class TenantRules {
    private TenantRules() {}

    static Ruling rule(Draft draft, Instruction.OnTenant instruction) {
        Tenancy tenancy = draft.catalog().tenancy();
        String name = instruction.tenant();
        Tenant.requireValidName(name);
        if (instruction instanceof Instruction.PutTenant put) {
            return put(draft, put);
        } else if (!tenancy.tenants().containsKey(name)) {
            return new Ruling(Ruling.Code.NO_SUCH_TENANT, "there is no tenant " + name);
        } else if (instruction instanceof Instruction.AddKey add) {
            return addKey(draft, add.key());
        } else if (instruction instanceof Instruction.RevokeKey revoke) {
            if (tenancy.keysOf(name).stream().noneMatch(key -> key.id().equals(revoke.keyId()))) {
                // Not echoed: a secret given here by mistake would be stored in the receipt.
                return new Ruling(Ruling.Code.NO_SUCH_KEY, "tenant " + name + " has no such access key");
            }
            draft.add(new Edit.RemoveKey(revoke.keyId()));
        } else {
            CacheRules.setGoal(
                    draft, requireNonNull(tenancy.tenants().get(name)).id(), null);
            draft.add(new Edit.RemoveTenant(name));
        }
        return Ruling.DONE;
    }

    /**
     * Why someone may not create a bucket under a free name. Grants that await the bucket would open it to others, so
     * only those whom root has chosen to write there may take the name.
     */
    static Optional<Ruling> obstacleToCreating(Tenancy tenancy, String bucket, long creator) {
        if (creator == Tenant.ROOT) {
            return Optional.empty();
        }
        Tenant tenant = tenancy.withId(creator).orElse(null);
        if (tenant == null) {
            return Optional.of(new Ruling(Ruling.Code.DENIED, "this key's tenant has been deleted"));
        }
        boolean reserved =
                tenancy.tenants().values().stream().anyMatch(any -> any.grants().containsKey(bucket));
        return reserved && tenant.grants().get(bucket) != Permission.WRITE
                ? Optional.of(new Ruling(
                        Ruling.Code.BUCKET_TAKEN,
                        "the name " + bucket + " is reserved: only root or a tenant with a write grant can create it"))
                : Optional.empty();
    }

    private static Ruling put(Draft draft, Instruction.PutTenant put) {
        Map<String, Tenant> tenants = draft.catalog().tenancy().tenants();
        Tenant old = tenants.get(put.tenant());
        put.grants().keySet().forEach(Bucket::requireValidName);
        if (old != null && put.createOnly()) {
            return new Ruling(Ruling.Code.TENANT_EXISTS, "tenant " + put.tenant() + " exists already");
        }
        if (old == null && tenants.size() >= Tenancy.MAX_TENANTS) {
            throw new InvalidInputException("a cluster holds at most " + Tenancy.MAX_TENANTS + " tenants");
        }
        int grantsOfOthers = tenants.values().stream()
                .filter(tenant -> !tenant.name().equals(put.tenant()))
                .mapToInt(tenant -> tenant.grants().size())
                .sum();
        if (put.grants().size() > Math.min(Tenancy.MAX_GRANTS_PER_TENANT, Tenancy.MAX_GRANTS - grantsOfOthers)) {
            throw new InvalidInputException("a tenant has at most " + Tenancy.MAX_GRANTS_PER_TENANT
                    + " grants, and a cluster " + Tenancy.MAX_GRANTS);
        }
        // An amendment makes one tenant at most, so its version is an id that no other has had.
        long id = old == null ? draft.version() : old.id();
        draft.add(new Edit.SetTenant(new Tenant(id, put.tenant(), put.grants())));
        CacheRules.setGoal(draft, id, put.cache());
        return old == null ? Ruling.CREATED : Ruling.DONE;
    }

    private static Ruling addKey(Draft draft, AccessKey key) {
        Tenancy tenancy = draft.catalog().tenancy();
        AccessKey old = tenancy.keys().get(key.id());
        if (old != null && old.tenant().equals(key.tenant()) && old.secret().equals(key.secret())) {
            return Ruling.DONE;
        }
        if (old != null) {
            return new Ruling(Ruling.Code.CONFLICT, "the access key " + key.id() + " exists already");
        }
        if (tenancy.keysOf(key.tenant()).size() >= Tenancy.MAX_KEYS_PER_TENANT) {
            throw new InvalidInputException(
                    "a tenant has at most " + Tenancy.MAX_KEYS_PER_TENANT + " keys; revoke one first");
        }
        draft.add(new Edit.SetKey(key));
        return Ruling.CREATED;
    }
}
