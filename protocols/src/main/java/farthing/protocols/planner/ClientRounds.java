package farthing.protocols.planner;

import farthing.protocols.layout.Layout;
import farthing.protocols.planner.Staircase.Phase;
import farthing.protocols.policy.Slo;

/** The rounds of one client site's GETs and PUTs on the design under study, for a {@link Pricing} to fill. */
final class ClientRounds {
    final Tariff.Client client;
    final double getLimitMs;
    final double putLimitMs;

    final Staircase read = new Staircase(Phase.READ);

    /** Only the textbook protocols have a second round in every read. */
    final Staircase secondRead = new Staircase(Phase.READ);

    final Staircase query = new Staircase(Phase.QUERY);
    final Staircase write = new Staircase(Phase.WRITE);
    final Staircase finalizing = new Staircase(Phase.FINALIZE);
    final Staircase[] gets = {read, secondRead};
    final Staircase[] puts = {query, write, finalizing};

    /** The design's sites, nearest first, in the first {@link #size} places. */
    final int[] sites = new int[Layout.MAX_SITES + 1];

    int size;

    /** Room for a price at each site. */
    final double[] prices = new double[Layout.MAX_SITES];

    private final CheapestSites chosen = new CheapestSites();
    private final CheapestSites chosenSources = new CheapestSites();

    ClientRounds(Tariff.Client client, Slo slo) {
        this.client = client;
        getLimitMs = Math.min(Target.GET.limitMs(slo), client.getLimitMs);
        putLimitMs = Math.min(Target.PUT.limitMs(slo), client.putLimitMs);
    }

    void place(long designSites) {
        int count = 0;
        for (int site : client.nearestFirst) {
            sites[count] = site;
            count += (int) (designSites >>> site & 1);
        }
        size = count;
    }

    /** Fills a round that needs a quorum from the pool. */
    void fill(Staircase round, int quorum, long pool, double[] usd, double limitMs) {
        round.clear();
        if (quorum == 0) {
            round.offer(0, 0, 0, 0);
            return;
        }
        chosen.reset(quorum);
        for (int index = 0; index < size; index++) {
            int site = sites[index];
            if (round.endsBefore(client.roundTripMs[site], limitMs)) {
                return;
            }
            if (SiteSets.has(pool, site) && chosen.offer(site, usd[site]) != site && chosen.isFull()) {
                round.offer(client.roundTripMs[site], chosen.usd(), chosen.members(), 0);
            }
        }
    }

    /** Fills a read that asks {@code members} sites, of which k active ones send a payload. */
    void fillRead(int k, int members, long active) {
        read.clear();
        chosenSources.reset(k);
        chosen.reset(members - k);
        double[] payload = client.readPayload[k];
        for (int index = 0; index < size; index++) {
            int site = sites[index];
            if (read.endsBefore(client.roundTripMs[site], getLimitMs)) {
                return;
            }
            int other = SiteSets.has(active, site)
                    ? chosenSources.offer(site, client.readQuery[site] + payload[site])
                    : site;
            if (other != CheapestSites.NOBODY) {
                chosen.offer(other, client.readQuery[other]);
            }
            if (chosenSources.isFull() && chosen.isFull()) {
                read.offer(
                        client.roundTripMs[site],
                        chosenSources.usd() + chosen.usd(),
                        chosenSources.members() | chosen.members(),
                        chosenSources.members());
            }
        }
    }
}
