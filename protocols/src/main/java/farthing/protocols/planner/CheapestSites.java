package farthing.protocols.planner;

import farthing.protocols.layout.Layout;

/** Keeps the cheapest few of the sites that it is offered. Among equals, the earlier offer stays. */
final class CheapestSites {
    static final int NOBODY = -1;

    private final int[] sites = new int[Layout.MAX_SITES];
    private final double[] prices = new double[Layout.MAX_SITES];
    private int wanted;
    private int count;
    private int dearest;
    private long members;
    private double usd;

    void reset(int wantedSites) {
        wanted = wantedSites;
        count = 0;
        dearest = 0;
        members = 0;
        usd = 0;
    }

    /** Returns the site that has no place as a result, which may be the offered one, or {@link #NOBODY}. */
    int offer(int site, double price) {
        if (count < wanted) {
            put(count, site, price);
            dearest = price >= prices[dearest] ? count : dearest;
            usd += price;
            count++;
            return NOBODY;
        }
        if (wanted == 0 || price >= prices[dearest]) {
            return site;
        }
        int displaced = sites[dearest];
        members &= ~SiteSets.only(displaced);
        put(dearest, site, price);
        usd = 0;
        for (int index = 0; index < count; index++) {
            dearest = prices[index] >= prices[dearest] ? index : dearest;
            usd += prices[index];
        }
        return displaced;
    }

    boolean isFull() {
        return count == wanted;
    }

    long members() {
        return members;
    }

    double usd() {
        return usd;
    }

    private void put(int index, int site, double price) {
        sites[index] = site;
        prices[index] = price;
        members |= SiteSets.only(site);
    }
}
