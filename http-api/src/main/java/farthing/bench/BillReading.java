package farthing.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import farthing.protocols.planner.CostModel;

/** The answer of {@code GET /_/bill} at one moment. Its counters run from the start, so a cost is a difference. */
record BillReading(JsonNode bill, long nanos) {
    /** The rate turns the cost of a request into that of a month. Everything else is scaled by time. */
    ObjectNode costSince(BillReading before, String bucket, double requestsPerSecond) {
        String own = "/buckets/" + bucket;
        double monthsPassed = (nanos - before.nanos) / 1e9 / CostModel.SECONDS_PER_MONTH;
        double requests = growth(before, own + "/requests");
        double backgroundBytes = background(before, own, "/crossSiteBytes");
        double backgroundUsd = background(before, own, "/networkUsd");
        double bytes = growth(before, own + "/crossSiteBytes");
        double usd = growth(before, own + "/networkUsd");
        double usdPerRequest = (usd - backgroundUsd) / Math.max(1, requests);
        ObjectNode cost = Json.object()
                .put("requests", (long) requests)
                .put("crossSiteBytes", (long) bytes)
                .put("backgroundBytes", (long) backgroundBytes)
                .put("clusterBytes", (long) growth(before, "/cluster/crossSiteBytes"))
                .put("networkUsd", usd)
                .put("storedBytes", bill.at(own + "/storedBytes").asLong())
                .put("bytesPerRequest", (bytes - backgroundBytes) / Math.max(1, requests))
                .put("usdPerMillionRequests", usdPerRequest * 1e6);
        cost.putObject("usdPerMonth")
                .put("requests", usdPerRequest * requestsPerSecond * CostModel.SECONDS_PER_MONTH)
                .put("background", backgroundUsd / monthsPassed)
                .put("storage", bill.at(own + "/storageUsdPerMonth").asDouble())
                .put("cluster", growth(before, "/cluster/networkUsd") / monthsPassed);
        return cost;
    }

    private double background(BillReading before, String own, String field) {
        return bill.at(own + "/background")
                .propertyStream()
                .mapToDouble(kind -> growth(before, own + "/background/" + kind.getKey() + field))
                .sum();
    }

    private double growth(BillReading before, String pointer) {
        return bill.at(pointer).asDouble() - before.bill.at(pointer).asDouble();
    }
}
