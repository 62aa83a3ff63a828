package farthing.protocols.planner;

/** The {@link CostModel} by round. */
final class StorePricing implements Pricing {
    private final Tariff tariff;

    /** Sending every write to a site: by k, then site. */
    private final double[][] activeUsd;

    StorePricing(Tariff tariff) {
        this.tariff = tariff;
        int sites = tariff.sites.size();
        activeUsd = new double[sites + 1][sites];
        for (Tariff.Client client : tariff.clients) {
            for (int k = 1; k <= sites; k++) {
                for (int site = 0; site < sites; site++) {
                    activeUsd[k][site] += client.writePayload[k][site] + client.settle[site];
                }
            }
        }
    }

    @Override
    public double fixedUsd(Design design) {
        return SiteSets.sum(activeUsd[design.k()], design.active())
                + SiteSets.sum(tariff.storage[design.k()], design.storing());
    }

    @Override
    public void fill(ClientRounds rounds, Design design, Shape shape) {
        Tariff.Client client = rounds.client;
        double[] prices = rounds.prices;
        rounds.fillRead(shape.k(), shape.read(), design.active());
        rounds.fill(rounds.query, shape.query(), design.sites(), client.counterQuery, rounds.putLimitMs);
        double leftMs = rounds.putLimitMs - rounds.query.fastestMs();
        double[] payload = client.writePayload[shape.k()];
        for (int index = 0; index < rounds.size; index++) {
            int site = rounds.sites[index];
            prices[site] = SiteSets.has(design.active(), site) ? 0 : payload[site] + client.settle[site];
        }
        rounds.fill(rounds.write, shape.write(), design.storing(), prices, leftMs);
        // A site gets one Settle, however many rounds it was in. The cheapest write quorum is the likeliest.
        long settled = design.active() | rounds.write.cheapestQuorum();
        for (int index = 0; index < rounds.size; index++) {
            int site = rounds.sites[index];
            prices[site] = client.finalizing[site] + (SiteSets.has(settled, site) ? 0 : client.settle[site]);
        }
        rounds.fill(rounds.finalizing, shape.finalizing(), design.sites(), prices, leftMs - rounds.write.fastestMs());
    }
}
