package farthing.protocols.planner;

import java.util.List;

/** The placements of one shape that can meet the targets, with floors for their scores wherever the values go. */
final class Family {
    final Shape shape;
    final long[] placements;

    /** Of the queries and latency of GETs. */
    final double getFloor;

    /** Of the counter queries, Finalize rounds and latency of PUTs. */
    final double putFloor;

    Family(Tariff tariff, Shape shape, List<Placement> meeting) {
        this.shape = shape;
        placements = new long[meeting.size()];
        long pool = 0;
        double getMeanMs = Double.POSITIVE_INFINITY;
        double putMeanMs = Double.POSITIVE_INFINITY;
        for (int index = 0; index < placements.length; index++) {
            Placement placement = meeting.get(index);
            placements[index] = placement.sites();
            pool |= placement.sites();
            getMeanMs = Math.min(getMeanMs, placement.getMeanMs());
            putMeanMs = Math.min(putMeanMs, placement.putMeanMs());
        }
        double gets = getMeanMs * tariff.scorePerMs;
        double puts = putMeanMs * tariff.scorePerMs;
        for (Tariff.Client client : tariff.clients) {
            gets += SiteSets.smallestSums(client.readQuery, pool)[shape.read()];
            puts += SiteSets.smallestSums(client.counterQuery, pool)[shape.query()];
            puts += SiteSets.smallestSums(client.finalizing, pool)[shape.finalizing()];
        }
        getFloor = gets;
        putFloor = puts;
    }
}
