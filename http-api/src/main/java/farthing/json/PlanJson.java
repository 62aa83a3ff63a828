package farthing.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.protocols.layout.Route;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Prediction;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A plan, as the plan command and the admin routes give it. Sites that are keys come in alphabetical order. */
public final class PlanJson {
    /** Six decimals hide the rounding in sums, and keep a small bucket's bill above zero. */
    private static final double PRECISION = 1e6;

    private PlanJson() {}

    /** "predicted" is null for a plan made without a workload. */
    public static ObjectNode write(Plan plan) {
        ObjectNode json = Json.object();
        json.set("layout", LayoutJson.write(plan.layout()));
        json.set("predicted", writePrediction(plan.prediction()));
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
        ObjectNode bySite = json.putObject("latencyMs");
        new TreeMap<>(prediction.latency()).forEach((site, latency) -> {
            ObjectNode entry = bySite.putObject(site);
            entry.set("get", rounded(latency.getMs()));
            entry.set("put", rounded(latency.putMs()));
        });
        return json;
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
