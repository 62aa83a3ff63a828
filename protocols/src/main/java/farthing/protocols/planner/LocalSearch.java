package farthing.protocols.planner;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Iterated local search. Each start is improved until no single move helps. The results, and the best of them most
 * often, are then shaken by a few random moves and improved again. A fixed seed makes every run the same.
 */
final class LocalSearch {
    private static final long SEED = 2018;
    private static final int MAX_FRUITLESS_SHAKES = 150;
    private static final int MAX_MOVES_IN_A_SHAKE = 5;
    private static final int MAX_FINALISTS = 8;

    /** Making a design and looking it up. */
    private static final int MOVE_STEPS = 40;

    private final Tariff tariff;
    private final Space space;
    private final Estimator estimator;
    private final Effort effort;
    private final SplittableRandom random = new SplittableRandom(SEED);

    /** The effort bounds its size. */
    private final Map<Design, Estimate> seen = new HashMap<>();

    /** The best that came of each start. */
    private final List<Estimate> champions = new ArrayList<>();

    private boolean anyWillDo;
    private boolean targetsMet;

    /** It serves for one search. */
    LocalSearch(Tariff tariff, Space space, Estimator estimator, long steps) {
        this.tariff = tariff;
        this.space = space;
        this.estimator = estimator;
        effort = new Effort(steps);
    }

    /** The first design found that meets the targets, or else the one that came nearest. */
    Estimate fastEnough(List<Design> starts) {
        anyWillDo = true;
        return run(starts);
    }

    /** The cheapest design found that meets the targets, or else the one that came nearest. */
    Estimate cheapest(List<Design> starts) {
        return run(starts);
    }

    /**
     * The routes of the cheapest design that was found to meet the targets, if any was. An estimate errs low under a
     * mean target, so the runners-up are routed too.
     */
    Estimator.@Nullable Routed route(long steps) {
        Effort routing = new Effort(steps);
        Estimator.Routed best = null;
        List<Estimate> finalists = champions.stream()
                .filter(Estimate::meetsTargets)
                .distinct()
                .limit(MAX_FINALISTS)
                .toList();
        for (Estimate finalist : finalists) {
            if (best == null || finalist.score() < best.score() - tariff.rounding) {
                Estimator.Routed routed = estimator.route(finalist.design(), routing);
                best = best == null || routed.score() < best.score() ? routed : best;
            }
        }
        return best;
    }

    private Estimate run(List<Design> starts) {
        starts.forEach(start -> champions.add(estimate(start, null)));
        champions.sort(Estimate.BEST_FIRST);
        // The starts share half of the effort. What one leaves goes to those after it.
        long reserve = effort.leftSteps() / 2;
        for (int index = 0; index < champions.size(); index++) {
            long share = (effort.leftSteps() - reserve) / (champions.size() - index);
            champions.set(index, improve(champions.get(index), effort.leftSteps() - share, !anyWillDo));
        }
        champions.sort(Estimate.BEST_FIRST);
        champions.set(0, improve(champions.get(0), 0, false));
        for (int fruitless = 0; fruitless < MAX_FRUITLESS_SHAKES && mayGoOn(0); fruitless++) {
            double draw = random.nextDouble();
            int index = (int) (champions.size() * draw * draw * draw);
            Design shaken = shake(champions.get(index).design());
            Estimate result = improve(estimate(shaken, null), 0, random.nextBoolean());
            if (result.beats(champions.get(0), tariff.rounding)) {
                fruitless = 0;
            }
            if (result.beats(champions.get(index), tariff.rounding) && !champions.contains(result)) {
                champions.set(index, result);
                champions.sort(Estimate.BEST_FIRST);
            }
        }
        return champions.get(0);
    }

    /**
     * Goes round the sites, taking the best move of each, until a whole round has brought nothing.
     *
     * @param keepCode stops a code from being given up for another before its sites have been chosen well
     */
    private Estimate improve(Estimate start, long reserveSteps, boolean keepCode) {
        int[] order = shuffledTurns();
        Estimate best = start;
        int idleTurns = 0;
        for (int turn = 0; idleTurns < order.length && mayGoOn(reserveSteps); turn = (turn + 1) % order.length) {
            idleTurns++;
            for (Design wish : moves(best.design(), order[turn])) {
                effort.spend(MOVE_STEPS);
                Design design = space.fit(wish);
                if (design == null || (keepCode && !design.hasCodeOf(start.design()))) {
                    continue;
                }
                Estimate tried = estimate(design, best);
                if (tried.complete() && tried.beats(best, tariff.rounding)) {
                    best = tried;
                    idleTurns = 0;
                }
            }
        }
        return best;
    }

    private Design shake(Design design) {
        Design shaken = design;
        for (int left = random.nextInt(2, MAX_MOVES_IN_A_SHAKE + 1); left > 0; left--) {
            // Most sites are outside the layout, so members would seldom get a turn by chance alone.
            int turn = random.nextBoolean() ? random.nextInt(tariff.sites.size() + 1) : anyMember(shaken);
            List<Design> moves = moves(shaken, turn);
            Design moved = space.fit(moves.get(random.nextInt(moves.size())));
            shaken = moved == null ? shaken : moved;
        }
        return shaken;
    }

    private int anyMember(Design design) {
        long rest = design.sites();
        for (int skipped = random.nextInt(design.size()); skipped > 0; skipped--) {
            rest &= rest - 1;
        }
        return Long.numberOfTrailingZeros(rest);
    }

    /** Each site has a turn, and the sizes have the one after the last site's. */
    private List<Design> moves(Design design, int turn) {
        return turn == tariff.sites.size() ? Moves.ofSizes(design) : Moves.ofSite(design, turn);
    }

    private int[] shuffledTurns() {
        int[] turns = new int[tariff.sites.size() + 1];
        for (int turn = 0; turn < turns.length; turn++) {
            int place = random.nextInt(turn + 1);
            turns[turn] = turns[place];
            turns[place] = turn;
        }
        return turns;
    }

    private Estimate estimate(Design design, @Nullable Estimate rival) {
        Estimate known = seen.get(design);
        if (known == null || (!known.complete() && known.beats(rival, tariff.rounding))) {
            known = estimator.estimate(design, rival, effort);
            seen.put(design, known);
            targetsMet |= known.complete() && known.meetsTargets();
        }
        return known;
    }

    private boolean mayGoOn(long reserveSteps) {
        return effort.leftSteps() > reserveSteps && !(anyWillDo && targetsMet);
    }
}
