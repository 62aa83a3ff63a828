package farthing.protocols.planner;

/** A shape on a set of sites, with the latencies of its fastest routes: those to the nearest quorums. */
record Placement(Shape shape, long sites, double getMs, double putMs, double getMeanMs, double putMeanMs) {
    double fastestMs(Target target) {
        return switch (target) {
            case GET -> getMs;
            case PUT -> putMs;
            case GET_MEAN -> getMeanMs;
            case PUT_MEAN -> putMeanMs;
        };
    }
}
