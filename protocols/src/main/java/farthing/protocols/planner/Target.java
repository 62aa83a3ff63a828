package farthing.protocols.planner;

import farthing.protocols.policy.Slo;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The four latency targets of a policy. */
enum Target {
    GET("slo.getMs"),
    PUT("slo.putMs"),
    GET_MEAN("slo.getMeanMs"),
    PUT_MEAN("slo.putMeanMs");

    /** Keeps rounding in a sum from failing a target that is met exactly. */
    static final double ROUNDING_MS = 1e-7;

    private final String field;

    Target(String field) {
        this.field = field;
    }

    /** The most that meets the target; infinite if the policy leaves it out. */
    double limitMs(Slo slo) {
        Double given = given(slo);
        return given == null ? Double.POSITIVE_INFINITY : given + ROUNDING_MS;
    }

    /** The targets, with other values for some. */
    static Slo replaced(Slo slo, Map<Target, Double> valuesMs) {
        return new Slo(
                valuesMs.getOrDefault(GET, slo.getMs()),
                valuesMs.getOrDefault(PUT, slo.putMs()),
                valuesMs.getOrDefault(GET_MEAN, slo.getMeanMs()),
                valuesMs.getOrDefault(PUT_MEAN, slo.putMeanMs()));
    }

    /** To hundredths, so that the value works when it is copied into the policy. */
    static double roundedUp(double ms) {
        return BigDecimal.valueOf(ms - ROUNDING_MS / 2)
                .setScale(2, RoundingMode.CEILING)
                .doubleValue();
    }

    String asked(Slo slo) {
        return describe(BigDecimal.valueOf(limitMs(slo)).setScale(6, RoundingMode.DOWN));
    }

    String offered(double ms) {
        return describe(BigDecimal.valueOf(roundedUp(ms)));
    }

    private String describe(BigDecimal ms) {
        return field + " = " + ms.stripTrailingZeros().toPlainString();
    }

    private @Nullable Double given(Slo slo) {
        return switch (this) {
            case GET -> slo.getMs();
            case PUT -> slo.putMs();
            case GET_MEAN -> slo.getMeanMs();
            case PUT_MEAN -> slo.putMeanMs();
        };
    }
}
