package farthing.protocols.planner;

import static java.util.Objects.requireNonNull;

import farthing.protocols.planner.TradeOffs.Point;
import farthing.protocols.policy.Slo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Plans again and again under a tighter value of one target. */
final class TradeOffSweep {
    private static final int MAX_PLANS = 12;
    private static final int STRIDES = 8;

    /** A sweep makes many plans, so each gets a part of the usual effort. */
    private static final int EFFORT_DIVISOR = 5;

    /** Targets are printed to this precision. */
    private static final double LEAST_STRIDE_MS = 0.01;

    private static final double SAME_COST_PART = 1e-6;

    private final Solver solver;
    private final Slo slo;
    private final Target target;

    /** The target is GET or PUT. */
    TradeOffSweep(Solver solver, Slo slo, Target target) {
        this.solver = solver;
        this.slo = slo;
        this.target = target;
    }

    /** The plan for the policy as it stands takes part, so that the sweep never contradicts it. */
    List<Point> around(Plan chosen) {
        List<Point> points = new ArrayList<>(List.of(point(chosen)));
        Point cheapest = attempt(Double.POSITIVE_INFINITY);
        if (cheapest != null) {
            points.add(cheapest);
        }
        double metMs = points.get(points.size() - 1).targetMs();
        double missedMs = Target.roundedUp(solver.unbeatable().fastestMs(target)) - LEAST_STRIDE_MS;
        double strideMs = Math.max(LEAST_STRIDE_MS, (metMs - missedMs) / STRIDES);
        boolean missed = false;
        for (int plans = 1; plans < MAX_PLANS && metMs - missedMs > 1.5 * LEAST_STRIDE_MS; plans++) {
            double triedMs = Math.max(metMs - strideMs, missedMs + LEAST_STRIDE_MS);
            Point point = attempt(triedMs);
            if (point != null) {
                points.add(point);
                metMs = Math.min(triedMs, point.targetMs());
            } else {
                missedMs = triedMs;
            }
            // Once a target has been missed, the remaining plans look for the tightest one by bisection.
            missed |= point == null;
            if (missed) {
                strideMs = Math.max(LEAST_STRIDE_MS, (metMs - missedMs) / 2);
            }
        }
        return undominated(points);
    }

    private @Nullable Point attempt(double targetMs) {
        try {
            return point(solver.solve(
                    Target.replaced(slo, Map.of(target, targetMs)),
                    Solver.MAX_EXHAUSTIVE_STEPS / EFFORT_DIVISOR,
                    Solver.MAX_FAST_STEPS / EFFORT_DIVISOR));
        } catch (NoLayoutException tooTight) {
            return null;
        }
    }

    private Point point(Plan plan) {
        Prediction prediction = requireNonNull(plan.prediction());
        double slowestMs = prediction.latency().values().stream()
                .mapToDouble(latency -> target == Target.GET ? latency.getMs() : latency.putMs())
                .max()
                .orElse(0);
        return new Point(Target.roundedUp(slowestMs), prediction.usdPerMonth(), plan.layout());
    }

    private static List<Point> undominated(List<Point> points) {
        points.sort(Comparator.comparingDouble(Point::targetMs).thenComparingDouble(Point::usdPerMonth));
        List<Point> kept = new ArrayList<>();
        for (Point point : points) {
            if (kept.isEmpty()
                    || point.usdPerMonth() < kept.get(kept.size() - 1).usdPerMonth() * (1 - SAME_COST_PART)) {
                kept.add(point);
            }
        }
        return kept;
    }
}
