package farthing.protocols.planner;

import java.util.Map;

/**
 * What a plan costs, and how long its requests take while every site is up.
 *
 * @param latency by client site
 */
public record Prediction(double networkUsdPerMonth, double storageUsdPerMonth, Map<String, Latency> latency) {
    public Prediction {
        latency = Map.copyOf(latency);
    }

    public double usdPerMonth() {
        return networkUsdPerMonth + storageUsdPerMonth;
    }
}
