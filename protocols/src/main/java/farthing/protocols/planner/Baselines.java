package farthing.protocols.planner;

import static java.util.Objects.requireNonNull;

import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Routing;
import farthing.protocols.planner.Baseline.Kind;
import farthing.protocols.policy.Slo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the best of each kind of {@link Baseline}: within the targets if it can, and else without them. */
final class Baselines {
    private static final long MAX_SEARCH_STEPS = 25_000_000;
    private static final long MAX_ROUTING_STEPS = 3_000_000;

    private final Tariff tariff;
    private final int failures;
    private final Slo slo;

    Baselines(Tariff tariff, int failures, Slo slo) {
        this.tariff = tariff;
        this.failures = failures;
        this.slo = slo;
    }

    List<Baseline> all() {
        return List.of(textbook(Kind.TEXTBOOK_ABD), textbook(Kind.TEXTBOOK_CAS), fullReplication(), nearestReplicas());
    }

    private record Found(Estimator.Routed routed, Layout layout, Slo targets) {}

    private Baseline textbook(Kind kind) {
        Space space = Space.of(tariff, failures, wish -> everyValueEverywhere(wish, kind == Kind.TEXTBOOK_CAS));
        Found found = search(space, new TextbookPricing(tariff, false));
        double withHeaders = new Estimator(tariff, space, new TextbookPricing(tariff, true), found.targets(), Set.of())
                .route(found.routed().design(), new Effort(MAX_ROUTING_STEPS))
                .usd();
        return new Baseline(kind, found.layout(), found.routed().usd(), withHeaders, meetsSlo(found));
    }

    private Baseline fullReplication() {
        Space space = Space.of(
                tariff, failures, wish -> wish.sites() == tariff.allSites() ? everyValueEverywhere(wish, false) : null);
        Found found = search(space, new StorePricing(tariff));
        double usd = found.routed().usd();
        return new Baseline(Kind.FULL_REPLICATION, found.layout(), usd, usd, meetsSlo(found));
    }

    private Baseline nearestReplicas() {
        Space space = Space.of(
                tariff, failures, wish -> wish.size() == 2 * failures + 1 ? everyValueEverywhere(wish, false) : null);
        Layout layout = search(space, new LatencyOnly()).layout();
        Prediction prediction = tariff.model.predict(layout, Routing.NEAREST);
        double usd = prediction.usdPerMonth();
        return new Baseline(Kind.NEAREST_REPLICAS, layout, usd, usd, tariff.model.meets(prediction, slo));
    }

    private Found search(Space space, Pricing pricing) {
        Found found = search(space, pricing, slo);
        return found != null ? found : requireNonNull(search(space, pricing, Slo.NONE));
    }

    private @Nullable Found search(Space space, Pricing pricing, Slo targets) {
        Estimator estimator = new Estimator(tariff, space, pricing, targets, Set.of());
        LocalSearch search = new LocalSearch(tariff, space, estimator, MAX_SEARCH_STEPS);
        List<Design> starts = space.cheapStarts();
        search.cheapest(starts.isEmpty() ? space.fastStarts() : starts);
        Estimator.Routed routed = search.route(MAX_ROUTING_STEPS);
        if (routed == null) {
            return null;
        }
        Design design = routed.design();
        return new Found(routed, space.shape(design).on(tariff.names(design.sites())), targets);
    }

    private boolean meetsSlo(Found found) {
        List<Option> gets = found.routed().gets().options();
        List<Option> puts = found.routed().puts().options();
        Map<String, Latency> latency = new HashMap<>();
        for (Tariff.Client client : tariff.clients) {
            latency.put(
                    client.name,
                    new Latency(
                            gets.get(client.index).latencyMs(),
                            puts.get(client.index).latencyMs()));
        }
        return tariff.model.meets(new Prediction(0, 0, latency), slo);
    }

    private static Design everyValueEverywhere(Design wish, boolean coded) {
        return wish.withSizes(coded, wish.k(), wish.query(), wish.spare())
                .withSites(wish.sites(), wish.sites(), wish.sites());
    }

    /** With every ABD round free, the score is the price that breaks ties: the sum of mean GET and PUT latency. */
    private static final class LatencyOnly implements Pricing {
        private final double[] free = new double[Layout.MAX_SITES];

        @Override
        public double fixedUsd(Design design) {
            return 0;
        }

        @Override
        public void fill(ClientRounds rounds, Design design, Shape shape) {
            rounds.fill(rounds.read, shape.read(), design.sites(), free, 0);
            rounds.fill(rounds.query, shape.query(), design.sites(), free, 0);
            rounds.fill(rounds.write, shape.write(), design.sites(), free, 0);
        }
    }
}
