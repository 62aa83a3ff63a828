package farthing.protocols.autopilot;

import farthing.protocols.meter.Measurement;
import farthing.protocols.meter.Timings;
import farthing.protocols.planner.Latency;
import farthing.protocols.planner.Prediction;
import farthing.protocols.policy.Slo;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The limits on single sites' latency that the autopilot adds to a policy's own. */
final class Targets {
    static final double ROUNDING_MS = 0.01;

    private static final double PERCENTILE = 98;
    private static final long MIN_TIMED_REQUESTS = 50;

    /** Limits move in such steps, so that a little noise does not run the planner again. */
    private static final double STEP_MS = 5;

    private Targets() {}

    static Latency of(Slo slo) {
        return new Latency(
                Objects.requireNonNullElse(slo.getMs(), Latency.UNLIMITED.getMs()),
                Objects.requireNonNullElse(slo.putMs(), Latency.UNLIMITED.putMs()));
    }

    static Latency tighter(Latency one, Latency other) {
        return new Latency(Math.min(one.getMs(), other.getMs()), Math.min(one.putMs(), other.putMs()));
    }

    static Latency looser(Latency one, Latency other) {
        return new Latency(Math.max(one.getMs(), other.getMs()), Math.max(one.putMs(), other.putMs()));
    }

    /** Where requests miss a target that the model says is met, the model's figure must fall by the excess. */
    static Map<String, Latency> fromMeasuredMisses(Slo slo, Prediction predicted, Measurement measured) {
        Map<String, Latency> limits = new TreeMap<>();
        Latency target = of(slo);
        measured.sites().forEach((site, activity) -> {
            Latency model = predicted.latency().get(site);
            if (model != null) {
                Latency limit = new Latency(
                        limit(target.getMs(), model.getMs(), activity.reads().timings()),
                        limit(target.putMs(), model.putMs(), activity.writes().timings()));
                if (!limit.equals(Latency.UNLIMITED)) {
                    limits.put(site, limit);
                }
            }
        });
        return limits;
    }

    private static double limit(double targetMs, double modelMs, Timings timings) {
        double excess = timings.percentileMs(PERCENTILE) - targetMs;
        return timings.count() < MIN_TIMED_REQUESTS || excess <= 0 || modelMs > targetMs
                ? Double.POSITIVE_INFINITY
                : modelMs - Math.ceil(excess / STEP_MS) * STEP_MS;
    }
}
