package farthing.protocols.planner;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Picks an option for each client site, at the lowest total score within a mean latency: a multiple-choice knapsack.
 * Pareto sets are merged client by client, and pruned by a Lagrangian bound, which puts a price on latency.
 */
final class MeanTarget {
    /** Past this many partial selections, evenly spaced ones are kept. The target is still met. */
    private static final int MAX_PARTIAL_SELECTIONS = 4096;

    private static final int MAX_PRICE_STEPS = 32;

    /** Making a partial selection and sorting it in. */
    private static final int SELECTION_STEPS = 10;

    private final Tariff tariff;
    private final List<Frontier> frontiers;
    private final double limitMs;
    private final Effort effort;

    /** The selection on the convex hull that is next within the limit, and the price of latency there. */
    private record Edge(Selection within, double price) {}

    /** No frontier may be empty. */
    MeanTarget(Tariff tariff, List<Frontier> frontiers, double limitMs, Effort effort) {
        this.effort = effort;
        this.tariff = tariff;
        this.frontiers = frontiers;
        this.limitMs = limitMs;
    }

    /** The best selection, or null if none within the limit scores below the ceiling. */
    @Nullable
    Selection cheapest(double ceiling) {
        Edge edge = edge(ceiling);
        if (edge == null) {
            return null;
        }
        Selection best = edge.within();
        if (edge.price() > 0) {
            for (Selection merged : merge(edge.price(), Math.min(ceiling, best.score()))) {
                best = merged.score() < best.score() ? merged : best;
            }
        }
        return best.score() < ceiling ? best : null;
    }

    /** The least score if one client could split its requests between two routes; infinite from the ceiling on. */
    double relaxedScore(double ceiling) {
        Edge edge = edge(ceiling);
        if (edge == null) {
            return Double.POSITIVE_INFINITY;
        }
        return edge.price() > 0
                ? bound(edge.within(), edge.price())
                : edge.within().score();
    }

    private @Nullable Edge edge(double ceiling) {
        Selection tooSlow = atPrice(0);
        if (tooSlow.score() >= ceiling) {
            return null;
        }
        if (tooSlow.meanMs() <= limitMs) {
            return new Edge(tooSlow, 0);
        }
        Selection best = fastest();
        if (best.meanMs() > limitMs) {
            return null;
        }
        // Walks the convex hull to the edge that crosses the limit, whose slope gives the tightest bound.
        double price = 0;
        for (int step = 0; step < MAX_PRICE_STEPS; step++) {
            price = (best.score() - tooSlow.score()) / (tooSlow.meanMs() - best.meanMs());
            Selection between = atPrice(price);
            if (bound(between, price) >= ceiling) {
                return null;
            }
            if (bound(between, price) >= bound(best, price) - tariff.rounding) {
                break;
            }
            if (between.meanMs() <= limitMs) {
                best = between;
            } else {
                tooSlow = between;
            }
        }
        return new Edge(best, price);
    }

    /** Empty if the effort runs out. */
    private List<Selection> merge(double price, double ceiling) {
        int clients = frontiers.size();
        double[] restMs = new double[clients + 1];
        double[] restPriced = new double[clients + 1];
        List<Option> pricedBest = atPrice(price).options();
        for (int client = clients - 1; client >= 0; client--) {
            Option option = pricedBest.get(client);
            restMs[client] = restMs[client + 1]
                    + share(client) * frontiers.get(client).get(0).latencyMs();
            restPriced[client] = restPriced[client + 1] + option.score() + price * share(client) * option.latencyMs();
        }
        List<Selection> partial = List.of(Selection.EMPTY);
        for (int client = 0; client < clients; client++) {
            Frontier frontier = frontiers.get(client);
            effort.spend((long) frontier.size() * partial.size());
            if (effort.isSpent()) {
                return List.of();
            }
            List<Selection> extended = new ArrayList<>();
            for (int index = 0; index < frontier.size(); index++) {
                for (Selection earlier : partial) {
                    Selection next = earlier.with(frontier.get(index), share(client));
                    if (next.meanMs() + restMs[client + 1] <= limitMs
                            && bound(next, price) + restPriced[client + 1] < ceiling) {
                        extended.add(next);
                    }
                }
            }
            effort.spend((long) SELECTION_STEPS * extended.size());
            partial = undominated(extended);
        }
        return partial;
    }

    private List<Selection> undominated(List<Selection> selections) {
        selections.sort(Comparator.comparingDouble(Selection::meanMs));
        List<Selection> kept = new ArrayList<>();
        double lowest = Double.POSITIVE_INFINITY;
        for (Selection selection : selections) {
            if (selection.score() < lowest - tariff.rounding) {
                kept.add(selection);
                lowest = selection.score();
            }
        }
        int stride = 1 + kept.size() / MAX_PARTIAL_SELECTIONS;
        return stride == 1
                ? kept
                : IntStream.iterate(0, index -> index < kept.size(), index -> index + stride)
                        .mapToObj(kept::get)
                        .toList();
    }

    private double bound(Selection selection, double price) {
        return selection.score() + price * (selection.meanMs() - limitMs);
    }

    /** What the clients would choose if a millisecond of the mean had this price. */
    private Selection atPrice(double price) {
        Selection selection = Selection.EMPTY;
        for (int client = 0; client < frontiers.size(); client++) {
            Frontier frontier = frontiers.get(client);
            effort.spend(1 + frontier.size() / 2);
            Option best = frontier.get(0);
            for (int index = 1; index < frontier.size(); index++) {
                Option option = frontier.get(index);
                if (price * share(client) * (option.latencyMs() - best.latencyMs()) < best.score() - option.score()) {
                    best = option;
                }
            }
            selection = selection.with(best, share(client));
        }
        return selection;
    }

    private Selection fastest() {
        Selection selection = Selection.EMPTY;
        for (int client = 0; client < frontiers.size(); client++) {
            selection = selection.with(frontiers.get(client).get(0), share(client));
        }
        return selection;
    }

    private double share(int client) {
        return tariff.clients.get(client).share;
    }
}
