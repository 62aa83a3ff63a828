package farthing.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.directory.AccessKey;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.Permission;
import farthing.protocols.directory.Tenancy;
import farthing.protocols.directory.Tenant;
import farthing.protocols.sizing.Allowance;
import java.util.Map;
import java.util.TreeMap;

/** What root gives a tenant: grants, a goal for its cache, and keys. */
public final class TenantJson {
    private TenantJson() {}

    public static Instruction.PutTenant readSettings(String name, Fields settings, boolean createOnly) {
        settings.allowOnly("grants", "cache");
        return new Instruction.PutTenant(name, readGrants(settings), CacheJson.readGoal(settings), createOnly);
    }

    public static ObjectNode writeSettings(Catalog catalog, Tenant tenant) {
        ObjectNode json = Json.object();
        ObjectNode grants = json.putObject("grants");
        tenant.grants().forEach((bucket, permission) -> grants.put(bucket, Json.name(permission)));
        Allowance allowance = catalog.caching().allowances().get(tenant.id());
        if (allowance != null) {
            json.set("cache", CacheJson.write(allowance.goal()));
        }
        return json;
    }

    /** No error repeats what was given, which may be a secret. */
    public static AccessKey readKey(String tenant, String id, Fields key, long nowMillis) {
        key.allowOnly("accessKey", "secretKey");
        if (!AccessKey.isWellFormed(id)
                || (key.has("accessKey") && !key.text("accessKey").equals(id))) {
            throw key.invalid("accessKey", "is not one that Farthing has made");
        } else if (!key.text("secretKey").matches("[A-Za-z0-9]{40}")) {
            throw key.invalid("secretKey", "must have 40 letters and digits");
        }
        return new AccessKey(id, key.text("secretKey"), tenant, nowMillis);
    }

    private static Map<String, Permission> readGrants(Fields tenant) {
        Map<String, Permission> grants = new TreeMap<>();
        if (tenant.has("grants")) {
            Fields given = tenant.object("grants");
            if (given.names().size() > Tenancy.MAX_GRANTS_PER_TENANT) {
                throw tenant.invalid("grants", "may name at most " + Tenancy.MAX_GRANTS_PER_TENANT + " buckets");
            }
            for (String bucket : given.names()) {
                try {
                    Bucket.requireValidName(bucket);
                } catch (InvalidInputException invalid) {
                    throw given.invalid(bucket, "names no bucket: " + invalid.getMessage());
                }
                grants.put(bucket, given.choice(bucket, Permission.class));
            }
        }
        return grants;
    }
}
