package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import farthing.protocols.cache.Item;
import farthing.protocols.data.Key;
import farthing.protocols.replay.TraceRow;
import farthing.protocols.sizing.ExactCurve;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The hit rate of a trace at each size of cache. */
final class CurveReport {
    private static final String ANYWHERE = "all";

    private final Map<String, ExactCurve> curves = new TreeMap<>();
    private final String unit;

    private CurveReport(String unit) {
        this.unit = unit;
    }

    static CurveReport ofKeys(List<Key> keys) {
        CurveReport report = new CurveReport("objects");
        keys.forEach(key -> report.at(ANYWHERE).read(key, 1));
        return report;
    }

    /** As in a bucket with {@code cache: true}: a read fills its own site's cache, and a write outdates every copy. */
    static CurveReport ofRows(List<TraceRow> trace) {
        CurveReport report = new CurveReport("bytes");
        Map<Key, Long> sizes = new HashMap<>();
        for (TraceRow row : trace) {
            if (row.kind() == TraceRow.Kind.GET) {
                report.at(row.site()).read(row.key(), Item.chargeFor(sizes.getOrDefault(row.key(), row.size())));
            } else {
                sizes.put(row.key(), row.size());
                report.curves.values().forEach(curve -> curve.forget(row.key()));
            }
        }
        return report;
    }

    /** Without sizes, it chooses round ones. */
    ObjectNode toJson(List<Long> sizes) {
        ObjectNode json = Json.object();
        ObjectNode sites = json.putObject("sites");
        curves.forEach((site, curve) -> {
            ArrayNode points = sites.putObject(site).put("reads", curve.reads()).putArray("curve");
            for (long size : sizes.isEmpty() ? curve.roundSizes() : sizes) {
                long hits = curve.hitsWith(size);
                points.addObject().put(unit, size).put("hits", hits).put("hitRate", (double) hits / curve.reads());
            }
        });
        return json;
    }

    void print(PrintWriter out, List<Long> sizes) {
        Table table = new Table("Site", "Reads", "Room in " + unit, "Hits", "Hit rate");
        for (Map.Entry<String, JsonNode> site : toJson(sizes).path("sites").properties()) {
            String reads = grouped(site.getValue().path("reads"));
            if (site.getValue().path("curve").isEmpty()) {
                table.row(site.getKey(), reads, "any", 0, "0.0%");
            }
            for (JsonNode point : site.getValue().path("curve")) {
                table.row(
                        site.getKey(),
                        reads,
                        grouped(point.path(unit)),
                        grouped(point.path("hits")),
                        Amounts.percent(point.path("hitRate").asDouble()));
            }
        }
        table.print(out);
    }

    private ExactCurve at(String site) {
        return curves.computeIfAbsent(site, first -> new ExactCurve());
    }

    private static String grouped(JsonNode number) {
        return String.format(Locale.ROOT, "%,d", number.asLong());
    }
}
