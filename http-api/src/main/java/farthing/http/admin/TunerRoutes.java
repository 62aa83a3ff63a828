package farthing.http.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.actors.api.AdminService;
import farthing.http.wire.Catalogs;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.Response;
import farthing.json.Json;
import farthing.json.ModelJson;
import farthing.json.UserText;
import farthing.protocols.directory.Ruling;
import farthing.protocols.oracle.Model;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** The model of the tuner's learned oracle. */
final class TunerRoutes {
    private final AdminService admin;

    TunerRoutes(AdminService admin) {
        this.admin = admin;
    }

    CompletionStage<Response> show() {
        return Catalogs.latest(admin).thenApply(catalog -> {
            Optional<Model> model = admin.model(catalog);
            ObjectNode json = Json.object()
                    .put("oracle", model.isPresent() ? "learned" : "analytic")
                    .put("installed", catalog.modelDigest());
            json.set("model", model.<JsonNode>map(ModelJson::write).orElse(json.nullNode()));
            return JsonResponses.ok(json);
        });
    }

    CompletionStage<Response> install(Exchange exchange) {

        return showAfter(
                exchange.body(UserText.MAX_BYTES).thenApply(ModelJson::read).thenCompose(admin::installModel));
    }

    CompletionStage<Response> remove() {

        return showAfter(admin.removeModel());
    }

    private CompletionStage<Response> showAfter(CompletionStage<Ruling> change) {
        return change.thenAccept(HttpException::requireSuccess).thenCompose(done -> show());
    }
}
