package farthing.http.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.actors.api.AdminService;
import farthing.http.auth.Keyring;
import farthing.http.wire.Catalogs;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.PercentCoding;
import farthing.http.wire.Response;
import farthing.json.Fields;
import farthing.json.Json;
import farthing.json.PolicyJson;
import farthing.json.TenantJson;
import farthing.json.UserText;
import farthing.protocols.directory.AccessKey;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.Tenant;
import java.time.Instant;
import java.util.concurrent.CompletionStage;

/** Tenants, their grants and their keys. A secret is shown once, when its key is made. */
final class TenantRoutes {
    private final AdminService admin;

    TenantRoutes(AdminService admin) {
        this.admin = admin;
    }

    CompletionStage<Response> list() {
        return Catalogs.latest(admin).thenApply(catalog -> {
            ObjectNode json = Json.object();
            ArrayNode tenants = json.putArray("tenants");
            catalog.tenancy().tenants().values().forEach(tenant -> tenants.add(write(catalog, tenant)));
            return JsonResponses.ok(json);
        });
    }

    CompletionStage<Response> show(String name) {
        return admin.freshCatalog().thenApply(fresh -> {
            Catalog catalog = fresh.orElseGet(() -> Catalogs.local(admin));
            if (fresh.isEmpty() && !catalog.tenancy().tenants().containsKey(name)) {
                throw new HttpException(
                        ErrorCode.SERVICE_UNAVAILABLE, "too few voters answered to tell whether the tenant exists");
            }
            return answer(catalog, name);
        });
    }

    CompletionStage<Response> put(Exchange exchange, String name) {
        Tenant.requireValidName(name);
        boolean createOnly = Conditions.isCreateOnly(exchange.head());
        return exchange.body(UserText.MAX_BYTES)
                .thenCompose(body -> change(TenantJson.readSettings(
                        name,
                        Fields.of(body.length == 0 ? Json.object() : Json.parse(body), "the tenant"),
                        createOnly)))
                // Once the sites have answered, their caches know of the change.
                .thenCompose(changed -> admin.caches())
                .thenApply(changed -> answer(Catalogs.local(admin), name));
    }

    CompletionStage<Response> delete(String name) {

        return change(new Instruction.DeleteTenant(name))
                .thenApply(deleted ->
                        JsonResponses.ok(Json.object().put("name", name).put("deleted", true)));
    }

    CompletionStage<Response> addKey(String name) {
        AccessKey key = Keyring.newKey(name, System.currentTimeMillis());
        return change(new Instruction.AddKey(key))
                .thenApply(added -> JsonResponses.ok(
                        Json.object().put("accessKey", key.id()).put("secretKey", key.secret())));
    }

    CompletionStage<Response> importKey(Exchange exchange, String name) {

        return exchange.body(UserText.MAX_BYTES)
                .thenApply(body -> TenantJson.readKey(
                        name, lastSegment(exchange), Fields.parse(body, "the key"), System.currentTimeMillis()))
                .thenCompose(key -> change(new Instruction.AddKey(key))
                        .thenApply(added -> JsonResponses.ok(Json.object().put("accessKey", key.id()))));
    }

    CompletionStage<Response> createBucket(Exchange exchange, String name) {
        String bucket = lastSegment(exchange);
        Bucket.requireValidName(bucket);
        return exchange.body(UserText.MAX_BYTES)
                .thenApply(PolicyJson::read)
                .thenCompose(policy -> Catalogs.latest(admin)
                        .thenCompose(catalog -> admin.createBucket(
                                bucket, policy, find(catalog, name).id())))
                .thenAccept(HttpException::requireSuccess)
                .thenCompose(created -> Catalogs.bucket(admin, bucket))
                .thenApply(created -> JsonResponses.ok(BucketJson.write(created)));
    }

    CompletionStage<Response> revokeKey(Exchange exchange, String name) {

        String id = lastSegment(exchange);
        return change(new Instruction.RevokeKey(name, id))
                .thenApply(revoked ->
                        JsonResponses.ok(Json.object().put("accessKey", id).put("revoked", true)));
    }

    private CompletionStage<Void> change(Instruction.OnTenant instruction) {
        Tenant.requireValidName(instruction.tenant());
        return admin.changeTenant(instruction).thenAccept(HttpException::requireSuccess);
    }

    private static String lastSegment(Exchange exchange) {
        String path = exchange.head().path();
        return PercentCoding.decode(path.substring(path.lastIndexOf('/') + 1));
    }

    private static Response answer(Catalog catalog, String name) {
        return JsonResponses.ok(write(catalog, find(catalog, name)));
    }

    private static Tenant find(Catalog catalog, String name) {
        Tenant tenant = catalog.tenancy().tenants().get(name);
        if (tenant == null) {
            throw new HttpException(ErrorCode.NO_SUCH_TENANT, "there is no tenant " + name);
        }
        return tenant;
    }

    private static ObjectNode write(Catalog catalog, Tenant tenant) {
        ObjectNode json = Json.object().put("name", tenant.name());
        json.setAll(TenantJson.writeSettings(catalog, tenant));
        ArrayNode reserved = json.putArray("reserved");
        tenant.grants().keySet().stream()
                .filter(bucket -> !catalog.buckets().containsKey(bucket))
                .forEach(reserved::add);
        ArrayNode buckets = json.putArray("buckets");
        catalog.buckets().values().stream().filter(tenant::owns).forEach(bucket -> buckets.add(bucket.name()));
        ArrayNode keys = json.putArray("keys");
        for (AccessKey key : catalog.tenancy().keysOf(tenant.name())) {
            keys.addObject()
                    .put("accessKey", key.id())
                    .put(
                            "created",
                            Instant.ofEpochSecond(key.createdMillis() / 1000).toString());
        }
        return json;
    }
}
