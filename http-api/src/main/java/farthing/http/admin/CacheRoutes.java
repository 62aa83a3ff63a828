package farthing.http.admin;

import farthing.actors.api.AdminService;
import farthing.http.wire.Catalogs;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.Response;
import farthing.json.CacheJson;
import farthing.json.Fields;
import farthing.json.UserText;
import java.util.concurrent.CompletionStage;

/** The cache's settings, and how it stands at each site. */
final class CacheRoutes {
    private final AdminService admin;

    CacheRoutes(AdminService admin) {
        this.admin = admin;
    }

    CompletionStage<Response> show() {
        return Catalogs.latest(admin)
                .thenCompose(catalog ->
                        admin.caches().thenApply(sites -> JsonResponses.ok(SiteCacheJson.write(catalog, sites))));
    }

    CompletionStage<Response> configure(Exchange exchange) {

        return exchange.body(UserText.MAX_BYTES)
                .thenApply(body -> Fields.parse(body, "the cache's settings"))
                .thenCompose(fields -> Catalogs.latest(admin)
                        .thenCompose(catalog -> admin.configureCache(
                                CacheJson.readSettings(fields, catalog.caching().settings()))))
                .thenAccept(HttpException::requireSuccess)
                .thenCompose(done -> show());
    }
}
