package farthing.protocols.sizing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Splits a budget among sites by climbing whichever curve gains most for the next dollar. */
public final class Summit {
    /** A site's curve, its price of memory, and the most that it can give. */
    public record Offer(String site, Curve curve, double usdPerByteMonth, long maxBytes) {}

    private record Step(Offer offer, long bytes, double gain) {
        double cost() {
            return bytes * offer.usdPerByteMonth();
        }
    }

    private Summit() {}

    /** It takes no step that costs more than it saves, so some of the budget may be left. */
    public static Map<String, Long> split(double budgetUsd, List<Offer> offers) {
        List<Step> steps = offers.stream()
                .flatMap(offer -> stepsOf(offer).stream())
                .filter(step -> step.gain() > step.cost())
                .sorted(Comparator.comparingDouble(step -> step.cost() / step.gain()))
                .toList();
        Map<String, Long> sizes = new TreeMap<>();
        offers.forEach(offer -> sizes.put(offer.site(), 0L));
        double left = budgetUsd;
        for (Step step : steps) {
            long bytes = step.cost() <= left
                    ? step.bytes()
                    : (long) (left / step.offer().usdPerByteMonth());
            // The hull bridges cliffs, and half the way to a cliff buys nothing.
            long before = sizes.getOrDefault(step.offer().site(), 0L);
            double cost = bytes * step.offer().usdPerByteMonth();
            Curve curve = step.offer().curve();
            if (curve.at(before + bytes).usdPerMonth() - curve.at(before).usdPerMonth() > cost) {
                sizes.put(step.offer().site(), before + bytes);
                left = Math.max(0, left - cost);
            }
        }
        return sizes;
    }

    private static List<Step> stepsOf(Offer offer) {
        List<Curve.Point> reachable = new ArrayList<>(offer.curve().points());
        if (reachable.removeIf(point -> point.bytes() >= offer.maxBytes()) && offer.maxBytes() > 0) {
            reachable.add(offer.curve().at(offer.maxBytes()));
        }
        List<Step> steps = new ArrayList<>();
        Curve.Point before = Curve.ORIGIN;
        for (Curve.Point point : new Curve(reachable).concave().points()) {
            steps.add(new Step(offer, point.bytes() - before.bytes(), point.usdPerMonth() - before.usdPerMonth()));
            before = point;
        }
        return steps;
    }
}
