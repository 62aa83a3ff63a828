package farthing.http.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import farthing.json.PolicyJson;
import farthing.protocols.meter.Measurement;
import farthing.protocols.meter.Spend;
import farthing.protocols.meter.Statement;
import farthing.protocols.meter.Timings;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Purpose;
import farthing.protocols.ring.SiteCache;
import java.util.List;
import java.util.Map;

/** The bill and a bucket's measured workload, as the admin routes show them. */
final class BillJson {
    private static final List<Integer> PERCENTILES = List.of(50, 90, 98, 99);

    private BillJson() {}

    static ObjectNode write(Statement statement, Map<String, SiteCache> caches) {
        ObjectNode json = Json.object();
        ObjectNode buckets = json.putObject("buckets");
        statement.catalog().buckets().forEach((name, bucket) -> buckets.set(name, write(statement.line(bucket))));
        Statement.Line cluster = statement.clusterLine();
        json.set("cluster", write(cluster.sentInAll()).put("usdPerMonth", cluster.usdPerMonth()));
        json.set("cache", SiteCacheJson.writeBill(statement.catalog(), caches));
        ArrayNode links = json.putArray("links");
        statement
                .links()
                .forEach((from, row) -> row.forEach((to, bytes) ->
                        links.addObject().put("from", from).put("to", to).put("bytes", bytes)));
        json.set(
                "silentNodes",
                Json.array(statement.silent().stream()
                        .sorted()
                        .map(NodeId::toString)
                        .toList()));
        return json;
    }

    static ObjectNode write(Measurement measurement) {
        ObjectNode json = PolicyJson.writeWorkload(measurement.observed());
        json.put("valueBytes", measurement.contents().valueBytes());
        ObjectNode latency = json.putObject("latencyMs");
        measurement.sites().forEach((site, activity) -> {
            ObjectNode entry = latency.putObject(site);
            entry.set("get", write(activity.reads().timings()));
            entry.set("put", write(activity.writes().timings()));
        });
        return json;
    }

    private static ObjectNode write(Statement.Line line) {
        ObjectNode json = Json.object().put("requests", line.requests());
        json.setAll(write(line.sentInAll()));
        json.put("storedBytes", line.storedBytes())
                .put("usdPerMonth", line.usdPerMonth())
                .put("storageUsdPerMonth", line.storageUsdPerMonth());
        ObjectNode background = json.putObject("background");
        background.set("moves", write(line.sentFor(Purpose.MOVE)));
        background.set("upkeep", write(line.sentFor(Purpose.UPKEEP)));
        background.set("popularity", write(line.sentFor(Purpose.POPULARITY)));
        return json;
    }

    private static ObjectNode write(Spend spend) {
        return Json.object().put("crossSiteBytes", spend.bytes()).put("networkUsd", spend.usd());
    }

    private static ObjectNode write(Timings timings) {
        ObjectNode json = Json.object().put("requests", timings.count());
        if (timings.count() > 0) {
            PERCENTILES.forEach(
                    percent -> json.put("p" + percent, Math.round(timings.percentileMs(percent) * 10) / 10.0));
        }
        return json;
    }
}
