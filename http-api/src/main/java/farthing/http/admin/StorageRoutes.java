package farthing.http.admin;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.actors.api.AdminService;
import farthing.http.wire.Exchange;
import farthing.http.wire.Response;
import farthing.json.Fields;
import farthing.json.Json;
import farthing.json.TopologyJson;
import farthing.json.UserText;
import farthing.protocols.tiers.Prices;
import farthing.protocols.tiers.StorageReport;
import farthing.protocols.tiers.Table;
import farthing.protocols.tiers.TierSettings;
import java.util.Locale;
import java.util.concurrent.CompletionStage;

/** This node's tiers, and the price that it holds them to. */
final class StorageRoutes {
    private static final double MAX_RESISTANCE = 1_000;
    private static final long MAX_HALF_LIFE_SECONDS = 30 * 24 * 3_600;

    private final AdminService admin;

    StorageRoutes(AdminService admin) {
        this.admin = admin;
    }

    CompletionStage<Response> show() {
        return admin.storage().report().thenApply(StorageRoutes::answer);
    }

    CompletionStage<Response> configure(Exchange exchange) {

        return exchange.body(UserText.MAX_BYTES)
                .thenApply(body -> Fields.parse(body, "the storage's settings"))
                .thenCompose(fields -> admin.storage().configure(old -> read(fields, old)))
                .thenApply(StorageRoutes::answer);
    }

    CompletionStage<Response> tables() {
        return admin.storage().report().thenApply(report -> {
            ObjectNode json = Json.object();
            ArrayNode tables = json.putArray("tables");
            for (StorageReport.Row row : report.tables()) {
                Table table = row.table();
                tables.addObject()
                        .put("name", table.name())
                        .put("column", table.column().toLowerCase(Locale.ROOT))
                        .put("level", table.level())
                        .put("tier", table.slow() ? 1 : 0)
                        .put("bytes", table.bytes())
                        .put("reads", row.reads())
                        .put("temperature", row.temperature());
            }
            return JsonResponses.ok(json);
        });
    }

    /** What is left out stays as it was. The figures of a GET's answer are passed over, so that it can be put back. */
    private static TierSettings read(Fields fields, TierSettings old) {
        fields.allowOnly(
                "targetUsdPerGbMonth",
                "resistance",
                "halfLifeSeconds",
                "migrationBytesPerSecond",
                "usdPerGbMonth",
                "migratedBytes",
                "mergedBytes",
                "tiers");
        return new TierSettings(
                fields.has("targetUsdPerGbMonth")
                        ? Double.valueOf(fields.number(
                                "targetUsdPerGbMonth", -TopologyJson.MAX_USD_PER_GB, TopologyJson.MAX_USD_PER_GB))
                        : old.targetUsdPerGbMonth(),
                fields.has("resistance") ? fields.number("resistance", 0, MAX_RESISTANCE) : old.resistance(),
                fields.has("halfLifeSeconds")
                        ? fields.wholeNumber("halfLifeSeconds", 1, MAX_HALF_LIFE_SECONDS)
                        : old.halfLifeSeconds(),
                fields.has("migrationBytesPerSecond")
                        ? fields.wholeNumber("migrationBytesPerSecond", 1_000_000, 1L << 40)
                        : old.migrationBytesPerSecond());
    }

    private static Response answer(StorageReport report) {
        Prices prices = requireNonNull(report.prices());
        TierSettings settings = report.settings();
        ObjectNode json = Json.object()
                .put("targetUsdPerGbMonth", prices.target(settings))
                .put("resistance", settings.resistance())
                .put("halfLifeSeconds", settings.halfLifeSeconds())
                .put("migrationBytesPerSecond", settings.migrationBytesPerSecond())
                .put("usdPerGbMonth", report.usdPerGbMonth())
                .put("migratedBytes", report.migratedBytes())
                .put("mergedBytes", report.mergedBytes());
        ArrayNode tiers = json.putArray("tiers");
        for (StorageReport.Tier tier : report.tiers()) {
            double price = tiers.isEmpty() ? prices.fast() : prices.slow();
            tiers.addObject()
                    .put("path", tier.path())
                    .put("usdPerGbMonth", price)
                    .put("bytes", tier.bytes())
                    .put("freeBytes", tier.freeBytes())
                    .put("reads", tier.reads());
        }
        return JsonResponses.ok(json);
    }
}
