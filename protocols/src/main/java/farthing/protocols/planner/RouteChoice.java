package farthing.protocols.planner;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The best routes of all client sites for GETs or for PUTs, and the options that they were chosen from. */
record RouteChoice(Selection selection, List<Frontier> frontiers) {
    double score() {
        return selection.score();
    }

    /** Chooses routes for one kind of request. */
    record Chooser(
            Tariff tariff,
            Effort effort,
            ToDoubleFunction<Tariff.Client> limitMs,
            double meanLimitMs,
            Options options) {
        /**
         * The best routes within the pool, or null if none meet the limits and score below the budget.
         *
         * @param looser the choice among more sites; whatever in it fits these sites is still the best
         */
        @Nullable
        RouteChoice choose(long writable, long pool, double budget, @Nullable RouteChoice looser) {
            if (looser != null && looser.selection.union().fits(writable, pool)) {
                return looser.score() < budget ? looser : null;
            }
            List<Frontier> frontiers = new ArrayList<>();
            double floor = looser == null
                    ? 0
                    : looser.frontiers.stream()
                            .mapToDouble(Frontier::lowestScore)
                            .sum();
            for (Tariff.Client client : tariff.clients) {
                Frontier earlier = looser == null ? null : looser.frontiers.get(frontiers.size());
                Frontier frontier = earlier != null && earlier.fits(writable, pool)
                        ? earlier
                        : options.among(
                                new RouteOptions(tariff, client, limitMs.applyAsDouble(client), effort),
                                writable,
                                pool);
                floor += frontier.lowestScore() - (earlier == null ? 0 : earlier.lowestScore());
                if (floor >= budget) {
                    return null;
                }
                frontiers.add(frontier);
            }
            Selection selection = new MeanTarget(tariff, frontiers, meanLimitMs, effort).cheapest(budget);
            return selection == null ? null : new RouteChoice(selection, frontiers);
        }
    }

    /** Lists one client site's options. */
    interface Options {
        Frontier among(RouteOptions routes, long writable, long pool);
    }
}
