package farthing.protocols.planner;

import static java.util.Objects.requireNonNull;

import farthing.protocols.policy.Slo;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses the routes for a design, or only estimates what the best ones would cost. */
final class Estimator {
    /** A target that has to give way anyhow should not drag the others with it. */
    private static final double YIELDING_WEIGHT = 1e-3;

    /** What a client site costs in steps, beside its rounds. */
    private static final int CLIENT_STEPS = 12;

    private final Tariff tariff;
    private final Space space;
    private final Pricing pricing;
    private final Slo slo;
    private final Set<Target> yielding;
    private final List<ClientRounds> clients;

    /** The routes of all client sites, and the monthly cost with them. */
    record Routed(Design design, Selection gets, Selection puts, double usd, double score) {}

    Estimator(Tariff tariff, Space space, Pricing pricing, Slo slo, Set<Target> yielding) {
        this.tariff = tariff;
        this.space = space;
        this.pricing = pricing;
        this.slo = slo;
        this.yielding = yielding;
        clients = tariff.clients.stream()
                .map(client -> new ClientRounds(client, slo))
                .toList();
    }

    /** Stops as soon as it is plain that the design cannot beat the rival. */
    Estimate estimate(Design design, @Nullable Estimate rival, Effort effort) {
        double excessCeiling = rival == null ? Double.POSITIVE_INFINITY : rival.excessMs();
        double ceiling = rival != null && rival.meetsTargets() ? rival.score() : Double.POSITIVE_INFINITY;
        Shape shape = space.shape(design);
        double fixed = pricing.fixedUsd(design) + shape.size() * tariff.scorePerSite;
        Tally gets = new Tally(Target.GET, Target.GET_MEAN);
        Tally puts = new Tally(Target.PUT, Target.PUT_MEAN);
        double excess = 0;
        double floor = fixed;
        for (ClientRounds rounds : clients) {
            if (floor >= ceiling || excess > excessCeiling) {
                return new Estimate(design, excess, floor, false);
            }
            effort.spend(CLIENT_STEPS + 4L * shape.size());
            fill(rounds, design, shape);
            gets.add(rounds.gets, rounds.client.share, rounds.getLimitMs);
            puts.add(rounds.puts, rounds.client.share, rounds.putLimitMs);
            excess = gets.excessMs() + puts.excessMs();
            floor = fixed + gets.lowestUsd + puts.lowestUsd;
        }
        if (excess > 0 || floor >= ceiling) {
            return new Estimate(design, excess, floor, excess > 0);
        }
        double score = fixed + gets.score(ceiling - fixed - puts.lowestUsd, effort);
        score += score + puts.lowestUsd < ceiling ? puts.score(ceiling - score, effort) : puts.lowestUsd;
        return new Estimate(design, 0, Math.min(score, ceiling), score < ceiling);
    }

    /** The design must meet the targets. It gets routes that do even if the effort runs out. */
    Routed route(Design design, Effort effort) {
        Shape shape = space.shape(design);
        clients.forEach(rounds -> fill(rounds, design, shape));
        Selection gets = requireNonNull(choice(Target.GET_MEAN, effort).cheapest(Double.POSITIVE_INFINITY));
        Selection puts = requireNonNull(choice(Target.PUT_MEAN, effort).cheapest(Double.POSITIVE_INFINITY));
        double score = pricing.fixedUsd(design) + gets.score() + puts.score();
        double usd = Math.max(0, score - (gets.meanMs() + puts.meanMs()) * tariff.scorePerMs);
        return new Routed(design, gets, puts, usd, score + shape.size() * tariff.scorePerSite);
    }

    /** The tightest value of each target that the design meets. */
    Map<Target, Double> fastestMs(Design design) {
        Tally gets = new Tally(Target.GET, Target.GET_MEAN);
        Tally puts = new Tally(Target.PUT, Target.PUT_MEAN);
        for (ClientRounds rounds : clients) {
            fill(rounds, design, space.shape(design));
            gets.add(rounds.gets, rounds.client.share, rounds.getLimitMs);
            puts.add(rounds.puts, rounds.client.share, rounds.putLimitMs);
        }
        return new EnumMap<>(Map.of(
                Target.GET, gets.fastestWorstMs,
                Target.PUT, puts.fastestWorstMs,
                Target.GET_MEAN, gets.fastestMeanMs,
                Target.PUT_MEAN, puts.fastestMeanMs));
    }

    private void fill(ClientRounds rounds, Design design, Shape shape) {
        rounds.place(design.sites());
        pricing.fill(rounds, design, shape);
    }

    private MeanTarget choice(Target mean, Effort effort) {
        boolean reads = mean == Target.GET_MEAN;
        List<Frontier> frontiers = new ArrayList<>(clients.size());
        for (ClientRounds rounds : clients) {
            double scorePerMs = tariff.scorePerMs * rounds.client.share;
            Frontier frontier = Frontier.start();
            for (Staircase round : reads ? rounds.gets : rounds.puts) {
                frontier = round.after(frontier, scorePerMs, reads ? rounds.getLimitMs : rounds.putLimitMs, effort);
            }
            frontiers.add(frontier);
        }
        return new MeanTarget(tariff, frontiers, mean.limitMs(slo), effort);
    }

    /** Sums over client sites for one kind of request, on their fastest and on their cheapest routes. */
    private final class Tally {
        private final Target mean;
        private final double meanLimitMs;
        private final double siteWeight;
        private final double meanWeight;
        private double fastestWorstMs;
        private double fastestMeanMs;
        private double worstExcessMs;
        private double summedExcessMs;
        private double lowestUsd;
        private double cheapestMeanMs;
        private boolean cheapestTooSlow;

        Tally(Target eachSite, Target mean) {
            this.mean = mean;
            meanLimitMs = mean.limitMs(slo);
            siteWeight = yielding.contains(eachSite) ? YIELDING_WEIGHT : 1;
            meanWeight = yielding.contains(mean) ? YIELDING_WEIGHT : 1;
        }

        void add(Staircase[] rounds, double share, double limitMs) {
            double fastestMs = 0;
            double cheapestMs = 0;
            for (Staircase round : rounds) {
                fastestMs += round.fastestMs();
                cheapestMs += round.slowestMs();
                lowestUsd += round.lowestUsd();
            }
            fastestWorstMs = Math.max(fastestWorstMs, fastestMs);
            fastestMeanMs += share * fastestMs;
            cheapestMeanMs += share * cheapestMs;
            cheapestTooSlow |= cheapestMs > limitMs;
            if (fastestMs > limitMs) {
                worstExcessMs = Math.max(worstExcessMs, fastestMs - limitMs);
                summedExcessMs += fastestMs - limitMs;
            }
        }

        /** Counts every slow site, so that helping one that is not the slowest is progress too. */
        double excessMs() {
            double meanExcessMs = fastestMeanMs > meanLimitMs ? fastestMeanMs - meanLimitMs : 0;
            return siteWeight * (worstExcessMs + summedExcessMs / clients.size()) + meanWeight * meanExcessMs;
        }

        /** Infinite if it is not below the ceiling. */
        double score(double ceiling, Effort effort) {
            return cheapestTooSlow || cheapestMeanMs > meanLimitMs
                    ? choice(mean, effort).relaxedScore(ceiling)
                    : lowestUsd + cheapestMeanMs * tariff.scorePerMs;
        }
    }
}
