package farthing.http.admin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.actors.api.AdminService;
import farthing.http.wire.Catalogs;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.Response;
import farthing.json.Json;
import farthing.json.PlanJson;
import farthing.json.PolicyJson;
import farthing.json.UserText;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Ruling;
import farthing.protocols.directory.Tenant;
import farthing.protocols.policy.Policy;
import java.util.concurrent.CompletionStage;

/** Buckets' policies, their groups, and plans. */
final class BucketRoutes {
    private final AdminService admin;

    BucketRoutes(AdminService admin) {
        this.admin = admin;
    }

    CompletionStage<Response> list() {
        return Catalogs.latest(admin).thenApply(catalog -> {
            ObjectNode json = Json.object();
            ArrayNode buckets = json.putArray("buckets");
            catalog.buckets().values().forEach(bucket -> buckets.add(BucketJson.write(bucket)));
            return JsonResponses.ok(json);
        });
    }

    CompletionStage<Response> show(String name) {
        return Catalogs.bucket(admin, name).thenApply(BucketJson::write).thenApply(JsonResponses::ok);
    }

    CompletionStage<Response> groups(String name) {
        return Catalogs.bucket(admin, name).thenApply(BucketJson::writeGroups).thenApply(JsonResponses::ok);
    }

    /** It asks no other node of a bucket that it knows, so a site that is cut off answers at once. */
    CompletionStage<Response> popularity(String name) {
        Bucket known = Catalogs.local(admin).buckets().get(name);
        return (known == null ? Catalogs.bucket(admin, name) : completedFuture(known))
                .thenApply(bucket -> JsonResponses.ok(
                        PopularityJson.write(Catalogs.local(admin), admin.popularity(bucket), admin.synchronizer())));
    }

    CompletionStage<Response> workload(String name) {
        return Catalogs.bucket(admin, name)
                .thenCompose(bucket -> admin.statement().thenApply(statement -> statement.measure(bucket)))
                .thenApply(BillJson::write)
                .thenApply(JsonResponses::ok);
    }

    CompletionStage<Response> put(Exchange exchange, String name) {
        Bucket.requireValidName(name);
        boolean createOnly = Conditions.isCreateOnly(exchange.head());
        return policy(exchange)
                .thenCompose(policy -> admin.putBucket(name, policy, createOnly).thenCompose(ruling -> {
                    if (ruling.code() == Ruling.Code.BUCKET_EXISTS || ruling.code() == Ruling.Code.BUCKET_TAKEN) {
                        throw new HttpException(ErrorCode.PRECONDITION_FAILED, ruling.message());
                    }
                    HttpException.requireSuccess(ruling);
                    // The ruling normally arrives in this node's catalog, which spares a round to the voters.
                    Bucket known = Catalogs.local(admin).buckets().get(name);
                    return known != null && known.policy().equals(policy)
                            ? completedFuture(JsonResponses.ok(BucketJson.write(known)))
                            : show(name);
                }));
    }

    CompletionStage<Response> delete(String name) {

        return admin.deleteBucket(name, Tenant.ROOT)
                .thenAccept(HttpException::requireSuccess)
                .thenApply(deleted ->
                        JsonResponses.ok(Json.object().put("name", name).put("deleted", true)));
    }

    CompletionStage<Response> plan(Exchange exchange) {
        return policy(exchange)
                .thenCompose(admin::plan)
                .thenApply(PlanJson::write)
                .thenApply(JsonResponses::ok);
    }

    CompletionStage<Response> frontier(Exchange exchange) {
        return policy(exchange)
                .thenCompose(policy -> admin.plan(policy)
                        .thenCompose(report -> admin.tradeOffs(policy, report.plan())
                                .thenApply(tradeOffs -> JsonResponses.ok(
                                        PlanJson.write(report).set("frontier", PlanJson.writeFrontier(tradeOffs))))));
    }

    private static CompletionStage<Policy> policy(Exchange exchange) {
        return exchange.body(UserText.MAX_BYTES).thenApply(PolicyJson::read);
    }
}
