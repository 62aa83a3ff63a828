package farthing.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.protocols.cache.CacheSettings;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Tenant;
import farthing.protocols.oracle.Model;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** A cluster's settings in one document: all that its operator has given it, and nothing that it has worked out. */
public final class BackupJson {
    public static final int MAX_BYTES = 64 << 20;
    private static final int FORMAT = 1;

    private BackupJson() {}

    public static ObjectNode write(Catalog catalog, Optional<Model> model) {
        ObjectNode json = Json.object().put("format", FORMAT);
        json.set("topology", TopologyJson.write(catalog.topology()));
        json.set("cache", CacheJson.write(catalog.caching().settings()));
        model.ifPresent(installed -> json.set("model", ModelJson.write(installed)));
        ArrayNode tenants = json.putArray("tenants");
        for (Tenant tenant : catalog.tenancy().tenants().values()) {
            ObjectNode entry = tenants.addObject().put("name", tenant.name());
            entry.set("settings", TenantJson.writeSettings(catalog, tenant));
            ArrayNode keys = entry.putArray("keys");
            catalog.tenancy()
                    .keysOf(tenant.name())
                    .forEach(key -> keys.addObject().put("accessKey", key.id()).put("secretKey", key.secret()));
        }
        ArrayNode buckets = json.putArray("buckets");
        for (Bucket bucket : catalog.buckets().values()) {
            ObjectNode entry = buckets.addObject().put("name", bucket.name());
            catalog.tenancy().withId(bucket.owner()).ifPresent(owner -> entry.put("owner", owner.name()));
            entry.set("policy", PolicyJson.write(bucket.policy()));
        }
        return json;
    }

    /** Checks all of a file, so that a mistake in it is found before anything is restored. */
    public static JsonNode read(byte[] bytes) {
        JsonNode json = Json.parse(UserText.decode(bytes, MAX_BYTES));
        Fields backup = Fields.of(json, "the backup");
        if (backup.integer("format", 1, Integer.MAX_VALUE) > FORMAT) {
            throw backup.invalid("format", "is of a newer Farthing; this one reads up to " + FORMAT);
        }
        backup.allowOnly("format", "topology", "cache", "model", "tenants", "buckets");
        TopologyJson.read(backup.object("topology"));
        CacheJson.readSettings(backup.object("cache"), CacheSettings.DEFAULT);
        if (backup.has("model")) {
            ModelJson.read(backup.object("model"));
        }
        Set<String> tenants = new HashSet<>();
        for (Fields tenant : backup.objects("tenants")) {
            Tenant.requireValidName(newName(tenant.allowOnly("name", "settings", "keys"), tenants));
            TenantJson.readSettings(tenant.text("name"), tenant.object("settings"), false);
            tenant.objects("keys")
                    .forEach(key -> TenantJson.readKey(tenant.text("name"), key.text("accessKey"), key, 0));
        }
        Set<String> buckets = new HashSet<>();
        for (Fields bucket : backup.objects("buckets")) {
            Bucket.requireValidName(newName(bucket.allowOnly("name", "owner", "policy"), buckets));
            PolicyJson.read(bucket.object("policy"));
            if (bucket.has("owner") && !tenants.contains(bucket.text("owner"))) {
                throw bucket.invalid("owner", "is not among the tenants");
            }
        }
        return json;
    }

    private static String newName(Fields entry, Set<String> seen) {
        if (!seen.add(entry.text("name"))) {
            throw entry.invalid("name", "repeats " + Fields.quote(entry.text("name")));
        }
        return entry.text("name");
    }
}
