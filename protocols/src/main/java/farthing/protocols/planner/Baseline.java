package farthing.protocols.planner;

import farthing.protocols.layout.Layout;

/**
 * A customary arrangement at its best for the same workload, to compare a plan with.
 *
 * @param usdPerMonth for the textbook kinds, in value bytes only, as the literature counts
 * @param usdPerMonthWithHeaders counted as a plan's cost is
 */
public record Baseline(Kind kind, Layout layout, double usdPerMonth, double usdPerMonthWithHeaders, boolean meetsSlo) {
    public enum Kind {
        /** Reads take the value from a whole quorum, and always write it back. */
        TEXTBOOK_ABD,
        /** Reads take two rounds, and fragments from a whole fetch quorum. */
        TEXTBOOK_CAS,
        /** Farthing's ABD, with every value at every allowed site. */
        FULL_REPLICATION,
        /** Farthing's majority ABD on the 2F + 1 sites nearest the clients, who ask their nearest replicas. */
        NEAREST_REPLICAS
    }
}
