package farthing.protocols.planner;

import farthing.protocols.policy.Slo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Branch and bound over plans. Active sets are tried in the order of their floors. For each, and each shape, routes are
 * first chosen as if clients did not have to agree on the other sites and standby sites stored for free. That bounds
 * the score, and where the routes make use of such a liberty, the search branches on the site concerned.
 */
final class Search {
    private final Tariff tariff;
    private final Slo slo;
    private final List<Family> families;
    private final Effort effort;

    /** A plan must score less than this to replace the best so far. */
    private double ceiling = Double.POSITIVE_INFINITY;

    private @Nullable Found best;

    private record Found(Shape shape, long sites, Selection gets, Selection puts) {}

    private record Start(int k, long active, double floor) {}

    Search(Tariff tariff, Slo slo, List<Placement> placements, Effort effort) {
        this.effort = effort;
        this.tariff = tariff;
        this.slo = slo;
        families = Family.group(placements);
    }

    /** The cheapest plan. If the effort runs out, it is only the best so far, which may be none. */
    @Nullable
    Plan run() {
        for (Start start : starts()) {
            if (start.floor() >= ceiling || effort.isSpent()) {
                break;
            }
            explore(new ActiveSet(tariff, start.k(), start.active(), Target.GET.limitMs(slo)));
        }
        return best == null ? null : tariff.plan(best.shape(), best.sites(), best.gets(), best.puts());
    }

    private List<Start> starts() {
        Map<Integer, List<Family>> byCode = families.stream()
                .collect(Collectors.groupingBy(family -> family.shape().k(), TreeMap::new, Collectors.toList()));
        List<Start> starts = new ArrayList<>();
        byCode.forEach((k, sameCode) -> {
            for (long sites = 1; sites <= tariff.allSites(); sites++) {
                if (Long.bitCount(sites) >= k) {
                    ActiveSet active = new ActiveSet(tariff, k, sites, Target.GET.limitMs(slo));
                    double floor = Double.POSITIVE_INFINITY;
                    for (Family family : sameCode) {
                        floor = Math.min(floor, active.floor(family));
                    }
                    starts.add(new Start(k, sites, floor));
                }
            }
        });
        starts.sort(Comparator.comparingDouble(Start::floor));
        return starts;
    }

    private void explore(ActiveSet active) {
        List<Family> promising = families.stream()
                .filter(family -> active.floor(family) < ceiling)
                .sorted(Comparator.comparingDouble(active::floor))
                .toList();
        // Shapes whose reads ask equally many sites share their best reads over all sites.
        Map<Integer, Optional<RouteChoice>> freeGets = new HashMap<>();
        for (Family family : promising) {
            if (active.floor(family) >= ceiling || effort.isSpent()) {
                return;
            }
            effort.spend(family.placements().size());
            // An ABD read takes the value from its own site's replica, so that replica cannot be a standby.
            long barred = family.shape().coded() ? 0 : tariff.readers & ~active.sites;
            List<Placement> placements = filter(family.placements(), active.sites, barred);
            if (!placements.isEmpty()) {
                freeGets.computeIfAbsent(
                                family.shape().read(),
                                members -> Optional.ofNullable(getChooser(active, members)
                                        .choose(0, tariff.allSites(), ceiling - active.writeUsd, null)))
                        .ifPresent(gets ->
                                new Branches(active, family.shape()).visit(placements, active.sites, 0, gets, null));
            }
        }
    }

    /** The plans of one active set and one shape. */
    private final class Branches {
        private final ActiveSet active;
        private final Shape shape;

        Branches(ActiveSet active, Shape shape) {
            this.active = active;
            this.shape = shape;
        }

        /**
         * Searches the given placements.
         *
         * @param storing the sites whose storage is paid for
         * @param empty the sites that get no payloads
         * @param earlierGets the best reads under looser conditions
         * @param earlierPuts likewise
         */
        void visit(
                List<Placement> offered,
                long storing,
                long empty,
                RouteChoice earlierGets,
                @Nullable RouteChoice earlierPuts) {
            List<Placement> placements = new ArrayList<>();
            long pool = 0;
            long certain = -1L;
            double lowestPutFloor = Double.POSITIVE_INFINITY;
            for (Placement placement : offered) {
                long sites = placement.sites();
                if (Long.bitCount(sites & ~empty) >= shape.write() && active.floor(placement) < ceiling) {
                    placements.add(placement);
                    pool |= sites;
                    certain &= sites;
                    lowestPutFloor = Math.min(lowestPutFloor, active.putFloor(placement));
                }
            }
            effort.spend(offered.size());
            if (placements.isEmpty() || effort.isSpent()) {
                return;
            }
            long writable = pool & ~empty;
            double fixed = active.writeUsd + shape.size() * tariff.scorePerSite + storageFloor(storing, writable);
            double putFloor = Math.max(lowestPutFloor, earlierPuts == null ? 0 : earlierPuts.score());
            if (fixed + earlierGets.score() + putFloor >= ceiling) {
                return;
            }
            RouteChoice gets =
                    getChooser(active, shape.read()).choose(0, pool, ceiling - fixed - putFloor, earlierGets);
            if (gets == null) {
                return;
            }
            RouteChoice puts =
                    putChooser(active, shape).choose(writable, pool, ceiling - fixed - gets.score(), earlierPuts);
            if (puts == null) {
                return;
            }
            Option used = gets.selection().union().plus(puts.selection().union());
            long unpaid = used.write() & ~storing;
            List<Placement> fitting = filter(placements, used.members(), 0);
            if (unpaid != 0) {
                long site = Long.lowestOneBit(unpaid);
                visit(filter(placements, site, 0), storing | site, empty, gets, puts);
                visit(placements, storing, empty | site, gets, puts);
            } else if (fitting.isEmpty()) {
                long site = Long.lowestOneBit(used.members() & ~certain);
                visit(filter(placements, site, 0), storing, empty, gets, puts);
                visit(filter(placements, 0, site), storing, empty, gets, puts);
            } else {
                best = new Found(shape, fitting.get(0).sites(), gets.selection(), puts.selection());
                ceiling = fixed + gets.score() + puts.score() - tariff.rounding;
            }
        }

        private double storageFloor(long storing, long writable) {
            double[] storage = tariff.storage[shape.k()];
            int missing = Math.max(0, shape.write() - Long.bitCount(storing));
            return SiteSets.sum(storage, storing) + SiteSets.smallestSums(storage, writable & ~storing)[missing];
        }
    }

    private static List<Placement> filter(List<Placement> placements, long required, long barred) {
        List<Placement> kept = new ArrayList<>();
        for (Placement placement : placements) {
            if (SiteSets.within(required, placement.sites()) && (placement.sites() & barred) == 0) {
                kept.add(placement);
            }
        }
        return kept;
    }

    private RouteChoice.Chooser getChooser(ActiveSet active, int members) {
        return new RouteChoice.Chooser(
                tariff,
                effort,
                client -> Math.min(Target.GET.limitMs(slo), client.getLimitMs),
                Target.GET_MEAN.limitMs(slo),
                (routes, writable, pool) -> routes.gets(active.k, members, active.sites, pool));
    }

    private RouteChoice.Chooser putChooser(ActiveSet active, Shape shape) {
        return new RouteChoice.Chooser(
                tariff,
                effort,
                client -> Math.min(Target.PUT.limitMs(slo), client.putLimitMs),
                Target.PUT_MEAN.limitMs(slo),
                (routes, writable, pool) -> routes.puts(shape, active.sites, writable, pool));
    }
}
