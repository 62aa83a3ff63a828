package farthing.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.protocols.layout.Route;
import farthing.protocols.planner.Baseline;
import farthing.protocols.planner.Latency;
import farthing.protocols.planner.Medium;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.PlanReport;
import farthing.protocols.planner.Prediction;
import farthing.protocols.planner.TradeOffs;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A plan, as the plan command and the admin routes give it. Sites that are keys come in alphabetical order. */
public final class PlanJson {
    /** Six decimals hide the rounding in sums, and keep a small bucket's bill above zero. */
    private static final double PRECISION = 1e6;

    private PlanJson() {}

    /** Without a workload, "predicted" is null, and "degraded" and "baselines" have no entries. */
    public static ObjectNode write(PlanReport report) {
        if (report.media() != null) {
            return writeMedia(report.media());
        }
        Plan plan = report.plan();
        ObjectNode json = Json.object();
        json.set("layout", LayoutJson.write(plan.layout()));
        json.set("predicted", writePrediction(plan.prediction()));
        ObjectNode degraded = json.putObject("degraded").put("sitesDown", report.failures());
        degraded.set("latencyMs", writeLatencies(report.degraded()));
        ObjectNode baselines = json.putObject("baselines");
        report.baselines().forEach(baseline -> baselines.set(name(baseline.kind()), writeBaseline(baseline)));
        ObjectNode routes = json.putObject("routes");
        new TreeMap<>(plan.routing().routes()).forEach((site, route) -> routes.set(site, writeRoute(route)));
        json.set("standby", Json.array(new TreeSet<>(plan.routing().standby())));
        return json;
    }

    public static JsonNode writePrediction(@Nullable Prediction prediction) {
        ObjectNode json = Json.object();
        if (prediction == null) {
            return json.nullNode();
        }
        json.set("usdPerMonth", rounded(prediction.usdPerMonth()));
        json.set("networkUsdPerMonth", rounded(prediction.networkUsdPerMonth()));
        json.set("storageUsdPerMonth", rounded(prediction.storageUsdPerMonth()));
        json.set("latencyMs", writeLatencies(prediction.latency()));
        return json;
    }

    public static ObjectNode writeFrontier(TradeOffs tradeOffs) {
        ObjectNode json = Json.object();
        addPoints(json.putArray("get"), tradeOffs.get());
        addPoints(json.putArray("put"), tradeOffs.put());
        return json;
    }

    public static String name(Baseline.Kind kind) {
        return switch (kind) {
            case TEXTBOOK_ABD -> "textbookAbd";
            case TEXTBOOK_CAS -> "textbookCas";
            case FULL_REPLICATION -> "fullReplication";
            case NEAREST_REPLICAS -> "nearestReplicas";
        };
    }

    /** A cache bucket has no layout to plan. */
    private static ObjectNode writeMedia(List<Medium> media) {
        ObjectNode json = Json.object().putNull("layout").putNull("predicted");
        json.putObject("baselines");
        ObjectNode byName = json.putObject("media");
        for (Medium medium : media) {
            ObjectNode entry = byName.putObject(Json.name(medium.kind())).put("nodes", medium.nodes());
            entry.set("usdPerMonth", rounded(medium.usdPerMonth()));
            entry.set("hitMs", rounded(medium.hitMs()));
        }
        return json;
    }

    private static void addPoints(ArrayNode array, List<TradeOffs.Point> points) {
        for (TradeOffs.Point point : points) {
            ObjectNode json = array.addObject();
            json.set("targetMs", rounded(point.targetMs()));
            json.set("usdPerMonth", rounded(point.usdPerMonth()));
            json.set("layout", LayoutJson.write(point.layout()));
        }
    }

    private static ObjectNode writeBaseline(Baseline baseline) {
        ObjectNode json = Json.object();
        json.set("usdPerMonth", rounded(baseline.usdPerMonth()));
        json.set("usdPerMonthWithHeaders", rounded(baseline.usdPerMonthWithHeaders()));
        json.put("meetsSlo", baseline.meetsSlo());
        json.set("layout", LayoutJson.write(baseline.layout()));
        return json;
    }

    private static ObjectNode writeLatencies(Map<String, Latency> latencies) {
        ObjectNode bySite = Json.object();
        new TreeMap<>(latencies).forEach((site, latency) -> {
            ObjectNode entry = bySite.putObject(site);
            entry.set("get", rounded(latency.getMs()));
            entry.set("put", rounded(latency.putMs()));
        });
        return bySite;
    }

    private static ObjectNode writeRoute(Route route) {
        ObjectNode json = Json.object();
        json.set("read", Json.array(route.read()));
        json.set("sources", Json.array(route.sources()));
        json.set("query", Json.array(route.query()));
        json.set("write", Json.array(route.write()));
        if (!route.finalizing().isEmpty()) {
            json.set("finalize", Json.array(route.finalizing()));
        }
        return json;
    }

    private static JsonNode rounded(double value) {
        return Json.number(Math.rint(value * PRECISION) / PRECISION);
    }
}
