package farthing.protocols.planner;

/** The fastest and the cheapest quorums of every size within one set of sites. */
final class BestQuorums {
    private final Tariff tariff;
    private final long sites;

    /** By client, then quorum size. */
    private final double[][] roundMs;

    private final double[] readQueryUsd;
    private final double[] counterQueryUsd;
    private final double[] finalizeUsd;

    BestQuorums(Tariff tariff, long sites) {
        this.tariff = tariff;
        this.sites = sites;
        roundMs = tariff.clients.stream()
                .map(client -> SiteSets.sorted(client.roundTripMs, sites))
                .toArray(double[][]::new);
        readQueryUsd = tariff.cheapestQuorums(client -> client.readQuery, sites);
        counterQueryUsd = tariff.cheapestQuorums(client -> client.counterQuery, sites);
        finalizeUsd = tariff.cheapestQuorums(client -> client.finalizing, sites);
    }

    Placement place(Shape shape) {
        boolean withinLimits = true;
        double slowestGet = 0;
        double slowestPut = 0;
        double meanGet = 0;
        double meanPut = 0;
        for (int client = 0; client < roundMs.length; client++) {
            double[] round = roundMs[client];
            double get = round[shape.read()];
            double put = round[shape.query()] + round[shape.write()] + round[shape.finalizing()];
            Tariff.Client asking = tariff.clients.get(client);
            withinLimits &= get <= asking.getLimitMs && put <= asking.putLimitMs;
            slowestGet = Math.max(slowestGet, get);
            slowestPut = Math.max(slowestPut, put);
            meanGet += asking.share * get;
            meanPut += asking.share * put;
        }
        double getFloor = readQueryUsd[shape.read()] + meanGet * tariff.scorePerMs;
        double putFloor =
                counterQueryUsd[shape.query()] + finalizeUsd[shape.finalizing()] + meanPut * tariff.scorePerMs;
        return new Placement(shape, sites, withinLimits, slowestGet, slowestPut, meanGet, meanPut, getFloor, putFloor);
    }
}
