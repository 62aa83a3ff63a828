package farthing.protocols.replay;

import farthing.protocols.meter.Spend;

/**
 * What a trace costs under one way of copying.
 *
 * @param sent between sites, the sync included
 * @param storedBytes at the end
 * @param localShare of the GETs that waited for no other site
 */
public record Result(
        Spend sent, Spend sync, long storedBytes, double storageUsdPerMonth, double meanGetMs, double localShare) {
    /** A copy is paid for twice: to send it, and to keep it for the month that an unread one stays by default. */
    public double usd() {
        return sent.usd() + storageUsdPerMonth;
    }
}
