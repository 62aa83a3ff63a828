package farthing.protocols.planner;

import java.util.HashMap;
import java.util.Map;

/** A code and the sites that get every value. These fix most of the bill, and give floors for the rest. */
final class ActiveSet {
    final int k;
    final long sites;

    /** Sending every write to these sites. */
    final double writeUsd;

    private final Tariff tariff;
    private final double storageUsd;
    private final double readPayloadFloor;
    private final Standby anyStandby;
    private final Map<Long, Standby> standbyByPlacement = new HashMap<>();

    ActiveSet(Tariff tariff, int k, long sites, double getLimitMs) {
        this.tariff = tariff;
        this.k = k;
        this.sites = sites;
        double writes = 0;
        double reads = 0;
        for (Tariff.Client client : tariff.clients) {
            writes += SiteSets.sum(client.writePayload[k], sites) + SiteSets.sum(client.settle, sites);
            double limitMs = Math.min(getLimitMs, client.getLimitMs);
            long near = sites;
            for (int site = 0; site < client.roundTripMs.length; site++) {
                near &= client.roundTripMs[site] <= limitMs ? -1L : ~SiteSets.only(site);
            }
            reads += Long.bitCount(near) < k
                    ? Double.POSITIVE_INFINITY
                    : SiteSets.smallestSums(client.readPayload[k], near)[k];
        }
        writeUsd = writes;
        readPayloadFloor = reads;
        storageUsd = SiteSets.sum(tariff.storage[k], sites);
        anyStandby = new Standby(tariff.allSites());
    }

    /** No plan of the family with these active sites scores less. */
    double floor(Family family) {
        Shape shape = family.shape();
        if (shape.k() != k || shape.size() < Long.bitCount(sites)) {
            return Double.POSITIVE_INFINITY;
        }
        return fixedFloor(shape, anyStandby) + readPayloadFloor + anyStandby.trafficFloor(shape) + family.floor();
    }

    /** Likewise for one placement, which must include these sites. */
    double floor(Placement placement) {
        return fixedFloor(placement.shape(), standby(placement)) + getFloor(placement) + putFloor(placement);
    }

    double getFloor(Placement placement) {
        return placement.getFloor() + readPayloadFloor;
    }

    double putFloor(Placement placement) {
        return placement.putFloor() + standby(placement).trafficFloor(placement.shape());
    }

    private double fixedFloor(Shape shape, Standby standby) {
        return writeUsd + storageUsd + standby.storageUsd[missing(shape.write())] + shape.size() * tariff.scorePerSite;
    }

    private Standby standby(Placement placement) {
        return standbyByPlacement.computeIfAbsent(placement.sites(), Standby::new);
    }

    private int missing(int quorum) {
        return Math.max(0, quorum - Long.bitCount(sites));
    }

    /** The least that standby sites add where the active ones are too few for a quorum, by how many are needed. */
    private final class Standby {
        final double[] storageUsd;
        private final double[] payloadUsd;
        private final double[] settleUsd;

        Standby(long pool) {
            long others = pool & ~sites;
            storageUsd = SiteSets.smallestSums(tariff.storage[k], others);
            payloadUsd = tariff.cheapestQuorums(client -> client.writePayload[k], others);
            settleUsd = tariff.cheapestQuorums(client -> client.settle, others);
        }

        double trafficFloor(Shape shape) {
            return payloadUsd[missing(shape.write())] + settleUsd[missing(Math.max(shape.write(), shape.finalizing()))];
        }
    }
}
