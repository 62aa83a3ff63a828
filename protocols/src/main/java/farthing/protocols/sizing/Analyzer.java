package farthing.protocols.sizing;

import farthing.protocols.cache.Item;
import farthing.protocols.planner.CostModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Estimates a tenant's curve at one site from the keys whose lot is below a threshold. The threshold falls whenever there
 * are too many of them, which fixes the memory.
 */
public final class Analyzer {
    public static final int MAX_KEYS = 8_192;

    /** How much of the past is left after a round. */
    private static final double MEMORY = 0.6;

    private static final int BINS_PER_DOUBLING = 16;
    private static final int BINS = 44 * BINS_PER_DOUBLING;

    /** A curve has no point for less than this part of its rise. */
    private static final double MIN_STEP = 0.005;

    private final ReuseStack stack = new ReuseStack();
    private final double[] hits = new double[BINS];
    private final double[] usd = new double[BINS];

    private int maxKeys = MAX_KEYS;
    private long horizonBytes = Long.MAX_VALUE;
    private long threshold = Long.MAX_VALUE;
    private double reads;
    private double sampledReads;
    private double sampledUsd;
    private double seconds;
    private Curve curve = Curve.FLAT;

    /** Keys that lie deeper than the horizon are forgotten, so that ever new keys do not thin the sample out. */
    public void limit(int keys, long horizon) {
        maxKeys = keys;
        horizonBytes = horizon;
    }

    /** The highest lot that is sampled. */
    public long threshold() {
        return threshold;
    }

    /** Counts all of the tenant's reads, sampled or not. */
    public void countReads(long more) {
        reads += more;
    }

    public void touch(Touch touch, long now) {
        if (touch.lot() > threshold) {
            return;
        }
        double scale = (double) Long.MAX_VALUE / threshold;
        ReuseStack.Tracked old = stack.find(touch.lot());
        boolean hit = old != null
                && old.expiresAt > now
                && (touch.kind() == Touch.Kind.ABSENT
                        || (touch.kind() == Touch.Kind.READ && old.content == touch.content()));
        sampledReads += touch.isRead() ? scale : 0;
        if (old != null && hit) {
            int bin = binOf(old.bytes + (stack.depthOf(old) - old.bytes) * scale);
            double saved = scale * old.bytes * touch.usdPerByte();
            hits[bin] += scale;
            usd[bin] += saved;
            sampledUsd += saved;
            stack.remove(old);
            stack.push(old);
            return;
        }
        if (old != null) {
            stack.remove(old);
        }
        if (touch.kind() == Touch.Kind.READ || touch.kind() == Touch.Kind.WRITE) {
            stack.push(new ReuseStack.Tracked(
                    touch.lot(), touch.bytes(), touch.content(), Item.endOf(touch.lifeMillis(), now)));
            trim(scale);
        }
    }

    /** Works out the curve, and lets what has been seen so far fade. */
    public void endRound(double roundSeconds) {
        seconds += roundSeconds;
        curve = reads == 0 || sampledReads == 0 ? Curve.FLAT : draw();
        for (int bin = 0; bin < BINS; bin++) {
            hits[bin] *= MEMORY;
            usd[bin] *= MEMORY;
        }
        reads *= MEMORY;
        sampledReads *= MEMORY;
        sampledUsd *= MEMORY;
        seconds *= MEMORY;
    }

    /** As of the last round. */
    public Curve curve() {
        return curve;
    }

    private void trim(double scale) {
        while (stack.size() > 1 && stack.bytes() * scale > horizonBytes) {
            stack.remove(stack.oldest());
        }
        while (stack.size() > maxKeys) {
            ReuseStack.Tracked dropped = stack.withHighestLot();
            stack.remove(dropped);
            threshold = Math.max(1, dropped.lot - 1);
        }
    }

    /** A sample has too many or too few reads by the hottest keys that it caught, and those hit at any size. */
    private Curve draw() {
        double allHits = Arrays.stream(hits).sum();
        if (allHits == 0) {
            return Curve.FLAT;
        }
        double perMonth = CostModel.SECONDS_PER_MONTH / seconds;
        double hitsSoFar = reads - sampledReads;
        double usdSoFar = hitsSoFar * sampledUsd / allHits;
        List<Curve.Point> points = new ArrayList<>();
        Curve.Point before = Curve.ORIGIN;
        Curve.Point kept = before;
        for (int bin = 0; bin < BINS; bin++) {
            hitsSoFar += hits[bin];
            usdSoFar += usd[bin];
            Curve.Point point = new Curve.Point(
                    topOf(bin), Math.min(1, Math.max(0, hitsSoFar / reads)), Math.max(0, usdSoFar * perMonth));
            if (point.hitRate() - kept.hitRate() > MIN_STEP
                    || point.usdPerMonth() - kept.usdPerMonth() > MIN_STEP * sampledUsd * perMonth) {
                // The foot of a cliff is a point too.
                if (before.bytes() > kept.bytes()) {
                    points.add(before);
                }
                points.add(point);
                kept = point;
            }
            before = point;
        }
        return new Curve(points);
    }

    private static int binOf(double bytes) {
        double doublings = Math.log(bytes / Item.MIN_CHARGE_BYTES) / Math.log(2);
        return (int) Math.max(0, Math.min(BINS - 1, Math.ceil(doublings * BINS_PER_DOUBLING)));
    }

    private static long topOf(int bin) {
        return (long) Math.ceil(Item.MIN_CHARGE_BYTES * Math.pow(2, (double) bin / BINS_PER_DOUBLING));
    }
}
