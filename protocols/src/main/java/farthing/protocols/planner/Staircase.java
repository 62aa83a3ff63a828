package farthing.protocols.planner;

import farthing.protocols.layout.Layout;

/**
 * One client site's choices for one round: the nearest quorum, then each cheaper one that a longer wait allows. It is
 * refilled for every design, since a local search cannot afford to allocate for each.
 */
final class Staircase {
    enum Phase {
        READ,
        QUERY,
        WRITE,
        FINALIZE
    }

    private final Phase phase;
    private final double[] waitMs = new double[Layout.MAX_SITES];
    private final double[] usd = new double[Layout.MAX_SITES];
    private final long[] members = new long[Layout.MAX_SITES];
    private final long[] sources = new long[Layout.MAX_SITES];
    private int size = 1;

    /** Until it is filled, it stands for a round that does not take place. */
    Staircase(Phase phase) {
        this.phase = phase;
    }

    void clear() {
        size = 0;
    }

    /** Whether a quorum this slow is of no use. The fastest always is, since it tells by how much a limit is missed. */
    boolean endsBefore(double ms, double limitMs) {
        return size > 0 && ms > limitMs;
    }

    /** Quorums must come fastest first. */
    void offer(double ms, double quorumUsd, long quorum, long quorumSources) {
        if (size == 0 || quorumUsd < usd[size - 1]) {
            waitMs[size] = ms;
            usd[size] = quorumUsd;
            members[size] = quorum;
            sources[size++] = quorumSources;
        }
    }

    double fastestMs() {
        return waitMs[0];
    }

    double slowestMs() {
        return waitMs[size - 1];
    }

    double lowestUsd() {
        return usd[size - 1];
    }

    long cheapestQuorum() {
        return members[size - 1];
    }

    /** The earlier options, each followed by a step of this staircase, as far as they stay within the limit. */
    Frontier after(Frontier earlier, double scorePerMs, double limitMs, Effort effort) {
        Frontier extended = new Frontier();
        for (int step = 0; step < size; step++) {
            extended.extend(earlier, option(step), waitMs[step], waitMs[step] * scorePerMs, limitMs);
            effort.spend(earlier.size() * (2L + extended.size() / 4) + 2);
        }
        return extended;
    }

    private Option option(int step) {
        return switch (phase) {
            case READ -> new Option(0, usd[step], members[step], sources[step], 0, 0, 0);
            case QUERY -> new Option(0, usd[step], 0, 0, members[step], 0, 0);
            case WRITE -> new Option(0, usd[step], 0, 0, 0, members[step], 0);
            case FINALIZE -> new Option(0, usd[step], 0, 0, 0, 0, members[step]);
        };
    }
}
