package farthing.protocols.planner;

/**
 * A shape on a set of sites, with the best that any routes could do there.
 *
 * @param withinSiteLimits whether every client site can keep to its own limits
 * @param getFloor a floor for the score of GETs, without their payloads
 * @param putFloor a floor for the score of PUTs, without their payloads and Settles
 */
record Placement(
        Shape shape,
        long sites,
        boolean withinSiteLimits,
        double getMs,
        double putMs,
        double getMeanMs,
        double putMeanMs,
        double getFloor,
        double putFloor) {
    double fastestMs(Target target) {
        return switch (target) {
            case GET -> getMs;
            case PUT -> putMs;
            case GET_MEAN -> getMeanMs;
            case PUT_MEAN -> putMeanMs;
        };
    }
}
