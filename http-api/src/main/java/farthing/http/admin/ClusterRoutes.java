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
import farthing.json.BackupJson;
import farthing.json.Fields;
import farthing.json.Json;
import farthing.json.TopologyJson;
import farthing.json.UserText;
import farthing.protocols.directory.Catalog;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.oracle.Model;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.pattern.Patterns;

/** Health, nodes, the topology and the backup. */
final class ClusterRoutes {
    private static final Duration DRAIN_POLL = Duration.ofMillis(100);

    private final ActorSystem<?> system;
    private final AdminService admin;
    private final Duration drainWait;

    ClusterRoutes(ActorSystem<?> system, AdminService admin, Duration drainWait) {
        this.system = system;
        this.admin = admin;
        this.drainWait = drainWait;
    }

    Response health(boolean needsKey) {
        Member self = admin.self();
        return JsonResponses.ok(Json.object()
                .put("status", "ok")
                .put("id", self.id().toString())
                .put("site", self.site())
                .put("needsKey", needsKey));
    }

    /** From this node's own catalog, so that it answers at once when the operator needs it most. */
    Response nodes() {
        Catalog catalog = Catalogs.local(admin);
        List<String> sites = catalog.topology().siteNames();
        ObjectNode json =
                Json.object().put("self", admin.self().id().toString()).put("faultsAllowed", admin.allowsFaults());
        ArrayNode nodes = json.putArray("nodes");
        catalog.members().stream()
                .sorted(Comparator.comparingInt(
                        node -> sites.indexOf(node.member().site())))
                .forEach(node -> nodes.addObject()
                        .put("id", node.id().toString())
                        .put("site", node.member().site())
                        .put("address", node.member().address().toString())
                        .put("status", admin.isUp(node.id()) ? "up" : "down")
                        .put("state", Json.name(node.status()))
                        .put("voter", catalog.voters().contains(node.id())));
        ObjectNode measured = json.putObject("measuredRttMs");
        new TreeMap<>(catalog.measuredRttMs())
                .forEach((site, row) -> new TreeMap<>(row).forEach(measured.putObject(site)::put));
        return JsonResponses.ok(json);
    }

    CompletionStage<Response> removeNode(String id) {
        NodeId node = NodeId.parse(id)
                .orElseThrow(() -> new HttpException(
                        ErrorCode.NO_SUCH_NODE, "there is no node " + id + "; a node's id has 16 hex digits"));
        return admin.removeNode(node)
                .thenAccept(HttpException::requireSuccess)
                .thenCompose(started -> awaitRemoval(node, drainWait.dividedBy(DRAIN_POLL)));
    }

    /** A copy that might lag, or lack the model, would pass for a whole backup. */
    CompletionStage<Response> backup() {
        return admin.freshCatalog().thenApply(fresh -> {
            Catalog catalog = fresh.orElseThrow(() -> new HttpException(
                    ErrorCode.SERVICE_UNAVAILABLE, "too few voters answered to tell the present settings"));
            Optional<Model> model = admin.model(catalog);
            if (model.isEmpty() && catalog.modelDigest() != null) {
                throw new HttpException(
                        ErrorCode.SERVICE_UNAVAILABLE,
                        "this node lacks the tuner's model; ask another, or run 'farthing tune reset'");
            }
            return JsonResponses.ok(BackupJson.write(catalog, model));
        });
    }

    CompletionStage<Response> topology() {
        return Catalogs.latest(admin).thenApply(catalog -> JsonResponses.ok(TopologyJson.write(catalog.topology())));
    }

    CompletionStage<Response> replaceTopology(Exchange exchange) {
        return exchange.body(UserText.MAX_BYTES).thenCompose(body -> {
            Topology topology = TopologyJson.read(Fields.parse(body, "the topology"));
            return admin.replaceTopology(topology)
                    .thenAccept(HttpException::requireSuccess)
                    .thenApply(replaced -> JsonResponses.ok(TopologyJson.write(topology)));
        });
    }

    private CompletionStage<Response> awaitRemoval(NodeId node, long pollsLeft) {
        boolean removed = Catalogs.local(admin).members().stream()
                .noneMatch(member -> member.id().equals(node));
        if (removed || pollsLeft == 0) {
            ObjectNode json = Json.object().put("id", node.toString()).put("state", removed ? "removed" : "draining");
            return completedFuture(JsonResponses.of(removed ? 200 : 202, json));
        }
        return Patterns.after(DRAIN_POLL, system, () -> awaitRemoval(node, pollsLeft - 1));
    }
}
