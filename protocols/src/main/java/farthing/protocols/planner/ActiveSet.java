package farthing.protocols.planner;

/** A code and the sites that get every value. These fix most of the bill, and give a floor for the rest. */
final class ActiveSet {
    final int k;
    final long sites;

    /** Sending every write to these sites. */
    final double writeUsd;

    private final Tariff tariff;
    private final double readPayloadFloor;

    /** By the number of standby sites in a write quorum. */
    private final double[] standbyWriteFloor;

    private final double[] storageFloor;

    ActiveSet(Tariff tariff, int k, long sites, double getLimitMs) {
        this.tariff = tariff;
        this.k = k;
        this.sites = sites;
        long others = tariff.allSites() & ~sites;
        storageFloor = SiteSets.smallestSums(tariff.storage[k], others);
        standbyWriteFloor = new double[storageFloor.length];
        double writes = 0;
        double reads = 0;
        for (Tariff.Client client : tariff.clients) {
            writes += SiteSets.sum(client.writePayload[k], sites) + SiteSets.sum(client.settle, sites);
            long near = sites;
            for (int site = 0; site < client.roundTripMs.length; site++) {
                near &= client.roundTripMs[site] <= getLimitMs ? -1L : ~SiteSets.only(site);
            }
            reads += Long.bitCount(near) < k
                    ? Double.POSITIVE_INFINITY
                    : SiteSets.smallestSums(client.readPayload[k], near)[k];
            double[] payloads = SiteSets.smallestSums(client.writePayload[k], others);
            double[] settles = SiteSets.smallestSums(client.settle, others);
            for (int count = 0; count < payloads.length; count++) {
                standbyWriteFloor[count] += payloads[count] + settles[count];
            }
        }
        writeUsd = writes;
        readPayloadFloor = reads;
    }

    /** No plan of the family with these active sites scores less. */
    double floor(Family family) {
        Shape shape = family.shape;
        if (shape.k() != k || shape.size() < Long.bitCount(sites)) {
            return Double.POSITIVE_INFINITY;
        }
        return writeUsd
                + SiteSets.sum(tariff.storage[k], sites)
                + storageFloor[standbyWrites(shape)]
                + shape.size() * tariff.scorePerSite
                + getFloor(family)
                + putFloor(family);
    }

    double getFloor(Family family) {
        return family.getFloor + readPayloadFloor;
    }

    double putFloor(Family family) {
        return family.putFloor + standbyWriteFloor[standbyWrites(family.shape)];
    }

    private int standbyWrites(Shape shape) {
        return Math.max(0, shape.write() - Long.bitCount(sites));
    }
}
