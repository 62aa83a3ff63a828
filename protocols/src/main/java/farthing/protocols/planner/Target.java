package farthing.protocols.planner;

import farthing.protocols.policy.Slo;

/** The four latency targets of a policy. */
enum Target {
    GET("slo.getMs"),
    PUT("slo.putMs"),
    GET_MEAN("slo.getMeanMs"),
    PUT_MEAN("slo.putMeanMs");

    /** Keeps rounding in a sum from failing a target that is met exactly. */
    static final double ROUNDING_MS = 1e-7;

    final String field;

    Target(String field) {
        this.field = field;
    }

    /** The most that meets the target; infinite if the policy leaves it out. */
    double limitMs(Slo slo) {
        Double given = switch (this) {
            case GET -> slo.getMs();
            case PUT -> slo.putMs();
            case GET_MEAN -> slo.getMeanMs();
            case PUT_MEAN -> slo.putMeanMs();
        };
        return given == null ? Double.POSITIVE_INFINITY : given + ROUNDING_MS;
    }
}
