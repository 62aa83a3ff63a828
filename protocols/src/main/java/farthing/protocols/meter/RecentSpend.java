package farthing.protocols.meter;

import farthing.protocols.planner.CostModel;

/** Money spent, with each amount fading over about an hour. It gives a rate without changing while nothing is spent. */
public record RecentSpend(double usd, long atMillis) {
    public static final RecentSpend NONE = new RecentSpend(0, 0);

    private static final double FADE_MILLIS = 3_600_000;
    private static final double MIN_AGE_MILLIS = 1_000;

    RecentSpend plus(double more, long wallMillis) {
        return new RecentSpend(fadedAt(wallMillis) + more, wallMillis);
    }

    double usdPerMonth(long sinceMillis, long wallMillis) {
        double age = Math.max(MIN_AGE_MILLIS, (double) wallMillis - sinceMillis);
        double weightedSeconds = FADE_MILLIS * -Math.expm1(-age / FADE_MILLIS) / 1_000;
        return fadedAt(wallMillis) / weightedSeconds * CostModel.SECONDS_PER_MONTH;
    }

    private double fadedAt(long wallMillis) {
        return usd * Math.exp(-Math.max(0, wallMillis - atMillis) / FADE_MILLIS);
    }
}
