package farthing.protocols.planner;

import java.util.Arrays;

/**
 * Every route worth considering for one client site. Sites are taken nearest first, so the site that fills a quorum is
 * its slowest member, and a table of Pareto sets by the number of members so far covers all choices in one pass. The
 * tables are updated in place from their far end, so that no site joins twice.
 */
final class RouteOptions {
    private final Tariff.Client client;
    private final double scorePerMs;
    private final double limitMs;
    private final Effort effort;

    RouteOptions(Tariff tariff, Tariff.Client client, double limitMs, Effort effort) {
        this.effort = effort;
        this.client = client;
        this.scorePerMs = tariff.scorePerMs * client.share;
        this.limitMs = limitMs;
    }

    /** Reads that ask {@code members} sites of the pool, of which k active ones send a payload. */
    Frontier gets(int k, int members, long active, long pool) {
        int others = members - k;
        Frontier[][] table = table(k, others);
        for (int site : client.nearestFirst) {
            if (!SiteSets.has(pool, site)) {
                continue;
            }
            long bit = SiteSets.only(site);
            double askUsd = client.readQuery[site];
            Option ask = new Option(0, askUsd, bit, 0, 0, 0, 0);
            Option fetch = new Option(0, askUsd + client.readPayload[k][site], bit, bit, 0, 0, 0);
            for (int sources = k; sources >= 0; sources--) {
                for (int asked = others; asked >= 0; asked--) {
                    int rounds = sources == k && asked == others ? 1 : 0;
                    if (asked > 0) {
                        join(table[sources][asked], table[sources][asked - 1], ask, site, rounds);
                    }
                    if (sources > 0 && SiteSets.has(active, site)) {
                        join(table[sources][asked], table[sources - 1][asked], fetch, site, rounds);
                    }
                }
            }
        }
        return table[k][others];
    }

    /** Writes whose payloads go to writable sites only. Active sites get theirs anyway, so that is not counted here. */
    Frontier puts(Shape shape, long active, long writable, long pool) {
        Frontier queries = queries(shape.query(), pool);
        Frontier puts = new Frontier();
        if (queries.size() > 0) {
            Frontier writes = writes(shape, active, writable, pool);
            for (int index = 0; index < queries.size(); index++) {
                puts.extend(writes, queries.get(index), 0, 0, limitMs);
            }
        }
        return puts;
    }

    private Frontier queries(int quorum, long pool) {
        Frontier[] table = table(0, quorum)[0];
        for (int site : client.nearestFirst) {
            if (SiteSets.has(pool, site)) {
                Option ask = new Option(0, client.counterQuery[site], 0, 0, SiteSets.only(site), 0, 0);
                for (int asked = quorum; asked > 0; asked--) {
                    join(table[asked], table[asked - 1], ask, site, asked == quorum ? 1 : 0);
                }
            }
        }
        return table[quorum];
    }

    /** The write and finalize quorums are chosen together, because a standby site in both gets only one Settle. */
    private Frontier writes(Shape shape, long active, long writable, long pool) {
        Frontier[][] table = table(shape.write(), shape.finalizing());
        long unseen = pool;
        for (int site : client.nearestFirst) {
            if (!SiteSets.has(pool, site)) {
                continue;
            }
            long bit = SiteSets.only(site);
            unseen &= ~bit;
            boolean standby = !SiteSets.has(active, site);
            boolean mayWrite = SiteSets.has(writable, site);
            double settleUsd = standby ? client.settle[site] : 0;
            double writeUsd = settleUsd + (standby ? client.writePayload[shape.k()][site] : 0);
            Option write = new Option(0, writeUsd, 0, 0, 0, bit, 0);
            Option finish = new Option(0, settleUsd + client.finalizing[site], 0, 0, 0, 0, bit);
            Option both = new Option(0, writeUsd + client.finalizing[site], 0, 0, 0, bit, bit);
            // With fewer members than these, the remaining sites could not fill the quorums.
            int fewestWritten = Math.max(0, shape.write() - Long.bitCount(unseen & writable));
            int fewestFinalized = Math.max(0, shape.finalizing() - Long.bitCount(unseen));
            for (int written = shape.write(); written >= fewestWritten; written--) {
                for (int finalized = shape.finalizing(); finalized >= fewestFinalized; finalized--) {
                    Frontier cell = table[written][finalized];
                    int writeRound = written == shape.write() ? 1 : 0;
                    int finalizeRound = finalized == shape.finalizing() ? 1 : 0;
                    if (mayWrite && written > 0) {
                        join(cell, table[written - 1][finalized], write, site, writeRound);
                    }
                    if (finalized > 0) {
                        join(cell, table[written][finalized - 1], finish, site, finalizeRound);
                    }
                    if (mayWrite && written > 0 && finalized > 0) {
                        join(cell, table[written - 1][finalized - 1], both, site, writeRound + finalizeRound);
                    }
                }
            }
        }
        return table[shape.write()][shape.finalizing()];
    }

    /** Adds the site to the earlier options, with a round trip to it for each round whose quorum it fills. */
    private void join(Frontier cell, Frontier earlier, Option step, int site, int rounds) {
        double waitMs = rounds * client.roundTripMs[site];
        effort.spend(2 + 2L * earlier.size());
        cell.extend(earlier, step, waitMs, waitMs * scorePerMs, limitMs);
    }

    private static Frontier[][] table(int lastRow, int lastColumn) {
        Frontier[][] table = new Frontier[lastRow + 1][lastColumn + 1];
        for (Frontier[] row : table) {
            Arrays.setAll(row, column -> new Frontier());
        }
        table[0][0] = Frontier.start();
        return table;
    }
}
