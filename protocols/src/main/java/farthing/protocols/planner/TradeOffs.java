package farthing.protocols.planner;

import farthing.protocols.layout.Layout;
import java.util.List;

/**
 * What speed costs: for each of {@code slo.getMs} and {@code slo.putMs}, plans from the fastest to the cheapest, with
 * the policy's other targets as they are.
 */
public record TradeOffs(List<Point> get, List<Point> put) {
    public TradeOffs {
        get = List.copyOf(get);
        put = List.copyOf(put);
    }

    /** The cheapest plan found whose slowest client site is within the target. */
    public record Point(double targetMs, double usdPerMonth, Layout layout) {}
}
