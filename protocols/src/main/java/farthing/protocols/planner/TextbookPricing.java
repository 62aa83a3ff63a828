package farthing.protocols.planner;

import farthing.protocols.policy.Workload;

/**
 * ABD and CAS as Sharma prices them. An ABD read takes the value from its whole read quorum and always writes it back.
 * A CAS read queries, and then takes fragments from its whole fetch quorum. Writes go to their quorums only, and every
 * site is charged for storing every object.
 */
final class TextbookPricing implements Pricing {
    private final Tariff tariff;
    private final Workload workload;
    private final int headerFactor;

    // What one byte in every request costs a month: by client, then site.
    private final double[][] sentByteUsd;
    private final double[][] returnedByteUsd;

    /** Without headers, only the bytes of values count. */
    TextbookPricing(Tariff tariff, boolean withHeaders) {
        this.tariff = tariff;
        workload = tariff.model.workload();
        headerFactor = withHeaders ? 1 : 0;
        sentByteUsd = byteUsd(tariff, 1, 0);
        returnedByteUsd = byteUsd(tariff, 0, 1);
    }

    @Override
    public double fixedUsd(Design design) {
        double payload = tariff.model.payloadBytes(design.k());
        double record = payload + MessageBytes.STORED_RECORD;
        double part = (payload + headerFactor * MessageBytes.STORED_RECORD) / record;
        return part * SiteSets.sum(tariff.storage[design.k()], design.sites());
    }

    @Override
    public void fill(ClientRounds rounds, Design design, Shape shape) {
        double payload = tariff.model.payloadBytes(shape.k());
        Exchange query = exchange(MessageBytes.QUERY_REQUEST, MessageBytes.QUERY_REPLY, 0, 0);
        Exchange fetch = exchange(MessageBytes.QUERY_REQUEST, MessageBytes.SOURCE_REPLY, 0, payload);
        Exchange counter = exchange(MessageBytes.COUNTER_REQUEST, MessageBytes.COUNTER_REPLY, 0, 0);
        Exchange write = exchange(MessageBytes.WRITE_REQUEST, MessageBytes.WRITE_REPLY, payload, 0);
        Exchange finish = exchange(MessageBytes.FINALIZE_REQUEST, MessageBytes.FINALIZE_REPLY, 0, 0);
        double reads = workload.readRatio();
        boolean coded = shape.coded();
        fill(rounds, rounds.read, shape.query(), reads, coded ? query : fetch, rounds.getLimitMs);
        fill(
                rounds,
                rounds.secondRead,
                coded ? shape.fetch() : shape.write(),
                reads,
                coded ? fetch : write,
                rounds.getLimitMs);
        fill(rounds, rounds.query, shape.query(), 1 - reads, counter, rounds.putLimitMs);
        fill(rounds, rounds.write, shape.write(), 1 - reads, write, rounds.putLimitMs);
        fill(rounds, rounds.finalizing, shape.finalizing(), 1 - reads, finish, rounds.putLimitMs);
    }

    private record Exchange(double sentBytes, double returnedBytes) {}

    private Exchange exchange(double requestBytes, double replyBytes, double sentPayload, double returnedPayload) {
        return new Exchange(headerFactor * requestBytes + sentPayload, headerFactor * replyBytes + returnedPayload);
    }

    private void fill(
            ClientRounds rounds, Staircase round, int quorum, double ratio, Exchange exchange, double limitMs) {
        double[] sent = sentByteUsd[rounds.client.index];
        double[] returned = returnedByteUsd[rounds.client.index];
        for (int index = 0; index < rounds.size; index++) {
            int site = rounds.sites[index];
            rounds.prices[site] =
                    ratio * (exchange.sentBytes() * sent[site] + exchange.returnedBytes() * returned[site]);
        }
        rounds.fill(round, quorum, tariff.allSites(), rounds.prices, limitMs);
    }

    private static double[][] byteUsd(Tariff tariff, int sentBytes, int returnedBytes) {
        return tariff.clients.stream()
                .map(client -> tariff.sites.stream()
                        .mapToDouble(site -> tariff.model.exchangeUsd(1, client.name, site, sentBytes, returnedBytes))
                        .toArray())
                .toArray(double[][]::new);
    }
}
