package farthing.traces;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import farthing.protocols.replay.Replay;
import farthing.protocols.replay.Result;

/** A replay's report. Overheads are fractions. */
public final class ReplayJson {
    private ReplayJson() {}

    public static ObjectNode write(Replay.Report report) {
        ObjectNode json =
                Json.object().put("unknownGets", report.unknownGets()).put("equalLatencyMs", report.matchedMs());
        ArrayNode strategies = json.putArray("strategies");
        for (Replay.Strategy strategy : report.strategies()) {
            ObjectNode entry = strategies.addObject();
            entry.set("attributes", Json.array(strategy.attributes()));
            entry.setAll(write(report, strategy.plain()));
            entry.set("atEqualLatency", write(report, strategy.matched()));
        }
        json.set("full", write(report, new Replay.Point(1, report.full())));
        return json;
    }

    private static ObjectNode write(Replay.Report report, Replay.Point point) {
        Result result = point.result();
        return Json.object()
                .put("extraReplicas", point.extraReplicas())
                .put("usd", result.usd())
                .put("networkUsd", result.sent().usd())
                .put("storageUsdPerMonth", result.storageUsdPerMonth())
                .put("crossSiteBytes", result.sent().bytes())
                .put("syncBytes", result.sync().bytes())
                .put("storedBytes", result.storedBytes())
                .put("getMeanMs", result.meanGetMs())
                .put("localShare", result.localShare())
                .put("costOverhead", report.costOverhead(result))
                .put("latencyOverhead", report.latencyOverhead(result));
    }
}
