package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.json.Json;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows one node's tiers, and sets the price that it holds them to. */
@Command(name = "storage", description = "Show the endpoint's storage tiers, or set their target price.")
final class StorageCommand implements Runnable {
    @Mixin
    private AdminOptions options;

    @Option(
            names = "--target",
            paramLabel = "USD_PER_GB_MONTH",
            description = "The mean price to hold this node's storage to.")
    private @Nullable BigDecimal target;

    @Option(
            names = "--resistance",
            paramLabel = "SHARE",
            description = "How much hotter a slow table must be than a fast one to take its place.")
    private @Nullable BigDecimal resistance;

    @Override
    public void run() {
        JsonNode answer = target == null && resistance == null
                ? options.connect().get("storage")
                : options.connect()
                        .put(
                                "storage",
                                Json.object().put("targetUsdPerGbMonth", target).put("resistance", resistance));
        options.print(answer, out -> print(out, answer));
    }

    private static void print(PrintWriter out, JsonNode storage) {
        Table table = new Table("Tier", "A GB-month", "Holds", "Reads");
        storage.path("tiers")
                .forEach(tier -> table.row(
                        tier.path("path").asText(),
                        price(tier.path("usdPerGbMonth")),
                        Amounts.bytes(tier.path("bytes").asDouble()),
                        tier.path("reads").asLong()));
        table.print(out);
        out.println();
        out.println(price(storage.path("usdPerGbMonth")) + " a GB-month, with a target of "
                + price(storage.path("targetUsdPerGbMonth")) + ". "
                + Amounts.bytes(storage.path("migratedBytes").asDouble()) + " migrated since the node started.");
    }

    private static String price(JsonNode usd) {
        return String.format(Locale.ROOT, "$%.3f", usd.asDouble());
    }
}
