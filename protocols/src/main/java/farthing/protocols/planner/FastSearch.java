package farthing.protocols.planner;

import static java.util.Objects.requireNonNull;

import farthing.protocols.policy.Slo;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Plans by local search, where there are too many layouts to try them all. */
final class FastSearch {
    // Parts of the steps that the search for the cheapest design has.
    private static final int FEASIBILITY_DIVISOR = 5;
    private static final int ROUTING_DIVISOR = 5;

    private static final int MAX_OFFER_CHECKS = 3;

    private final Tariff tariff;
    private final int failures;
    private final Space space;
    private final Pricing pricing;
    private final long steps;

    FastSearch(Tariff tariff, int failures, Space space, long steps) {
        this.tariff = tariff;
        this.failures = failures;
        this.space = space;
        this.steps = steps;
        pricing = new StorePricing(tariff);
    }

    /** @throws NoLayoutException if it finds no layout that meets the targets */
    Plan plan(Slo slo) {
        Placement unbeatable = Placements.unbeatable(tariff, failures);
        if (!unbeatable.withinSiteLimits()) {
            throw Placements.siteLimitsMissed(condition());
        }
        Map<Target, Double> floors = new EnumMap<>(Target.class);
        for (Target target : Target.values()) {
            if (unbeatable.fastestMs(target) > target.limitMs(slo)) {
                floors.put(target, unbeatable.fastestMs(target));
            }
        }
        Design nearest =
                fastEnough(Target.replaced(slo, floors), floors.keySet()).design();
        if (floors.isEmpty()) {
            LocalSearch search = search(slo, Set.of(), steps);
            nearest = search.cheapest(startsWith(nearest)).design();
            Estimator.Routed routed = search.route(steps / ROUTING_DIVISOR);
            if (routed != null) {
                return toPlan(routed);
            }
        }
        throw refusal(slo, floors.keySet(), nearest);
    }

    /** The plan, given a placement that is known to meet the targets. */
    Plan planFrom(Placement placement, Slo slo) {
        Shape shape = placement.shape();
        LocalSearch search = search(slo, Set.of(), steps);
        search.cheapest(startsWith(Design.allActive(shape.coded(), shape.k(), shape.query(), placement.sites())));
        return toPlan(requireNonNull(search.route(steps / ROUTING_DIVISOR), "one start meets the targets"));
    }

    private Estimate fastEnough(Slo slo, Set<Target> yielding) {
        List<Design> starts = new ArrayList<>(space.fastStarts());
        starts.add(space.cheapStarts().get(0));
        return search(slo, yielding, steps / FEASIBILITY_DIVISOR).fastEnough(starts);
    }

    private List<Design> startsWith(Design design) {
        return Stream.concat(Stream.of(design), space.cheapStarts().stream())
                .distinct()
                .toList();
    }

    private LocalSearch search(Slo slo, Set<Target> yielding, long searchSteps) {
        return new LocalSearch(tariff, space, new Estimator(tariff, space, pricing, slo, yielding), searchSteps);
    }

    private Plan toPlan(Estimator.Routed routed) {
        return tariff.plan(space.shape(routed.design()), routed.design().sites(), routed.gets(), routed.puts());
    }

    /**
     * Other targets send the search another way, so it might not find the nearest design again. An offer is therefore
     * tried as the next search would try it, and loosened if that fails.
     */
    private NoLayoutException refusal(Slo slo, Set<Target> impossible, Design nearest) {
        Map<Target, Double> offer = new EnumMap<>(Target.class);
        loosen(offer, slo, nearest);
        if (offer.isEmpty()) {
            return new NoLayoutException(notFound() + " within the latency limits of single client sites");
        }
        for (int check = 0; check < MAX_OFFER_CHECKS; check++) {
            Estimate again = fastEnough(Target.replaced(slo, offer), Set.of());
            if (again.meetsTargets()) {
                break;
            }
            loosen(offer, slo, again.design());
        }
        String nearestFound = join(offer.keySet(), target -> target.offered(requireNonNull(offer.get(target))));
        if (impossible.isEmpty()) {
            return new NoLayoutException(notFound() + ", though one may exist; it missed "
                    + join(offer.keySet(), target -> target.asked(slo)) + ", and the nearest that it found is "
                    + nearestFound);
        }
        return new NoLayoutException(join(impossible, target -> target.asked(slo)) + " cannot be met " + condition()
                + "; the nearest that a heuristic search found is " + nearestFound);
    }

    private void loosen(Map<Target, Double> offer, Slo slo, Design design) {
        Slo offered = Target.replaced(slo, offer);
        new Estimator(tariff, space, pricing, slo, Set.of()).fastestMs(design).forEach((target, ms) -> {
            if (ms > target.limitMs(offered)) {
                offer.put(target, Target.roundedUp(ms));
            }
        });
    }

    private String notFound() {
        return "a heuristic search of " + tariff.sites.size() + " sites found none " + condition();
    }

    private String condition() {
        return "with tolerate " + failures;
    }

    private static String join(Set<Target> targets, Function<Target, String> text) {
        return targets.stream().map(text).collect(Collectors.joining(" and "));
    }
}
