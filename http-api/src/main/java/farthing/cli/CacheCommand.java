package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.json.Json;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Shows and sets the site cache. */
@Command(name = "cache", description = "Show each site's cache, or change its settings.")
final class CacheCommand implements Runnable {
    @Mixin
    private AdminOptions options;

    @Parameters(
            arity = "0..1",
            paramLabel = "SETTINGS",
            description = "A JSON file with the settings to change, or - for standard input.")
    private @Nullable String settingsFile;

    @Override
    public void run() {
        JsonNode answer = settingsFile == null
                ? options.connect().get("cache")
                : options.connect().put("cache", UserFile.parse(settingsFile, Json::parse));
        options.print(answer, out -> print(out, answer));
    }

    private static void print(PrintWriter out, JsonNode cache) {
        out.printf(
                Locale.ROOT,
                "%s a node, %d to %d nodes a site, %s LRU, %s index%n%n",
                Amounts.bytes(cache.path("nodeBytes").asDouble()),
                cache.path("minNodes").asInt(),
                cache.path("maxNodes").asInt(),
                Table.printable(cache.path("lru").asText()),
                Table.printable(cache.path("index").asText()));
        Table table = new Table("Site", "Nodes", "Tenant", "Allocated", "Used", "Hits", "Misses", "Saved");
        for (Map.Entry<String, JsonNode> site : cache.path("sites").properties()) {
            int launching = site.getValue().path("launching").asInt();
            String nodes =
                    site.getValue().path("nodes").asInt() + (launching == 0 ? "" : ", " + launching + " launching");
            JsonNode tenants = site.getValue().path("tenants");
            if (tenants.isEmpty()) {
                table.row(site.getKey(), nodes, "-", "-", "-", 0, 0, "-");
            }
            for (Map.Entry<String, JsonNode> tenant : tenants.properties()) {
                JsonNode share = tenant.getValue();
                table.row(
                        site.getKey(),
                        nodes,
                        tenant.getKey(),
                        Amounts.bytes(share.path("allocatedBytes").asDouble()),
                        Amounts.bytes(share.path("usedBytes").asDouble()),
                        share.path("hits").asLong(),
                        share.path("misses").asLong(),
                        Amounts.usd(share.path("savedUsd").asDouble()));
            }
        }
        table.print(out);
    }
}
