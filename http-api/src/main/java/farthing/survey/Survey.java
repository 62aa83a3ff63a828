package farthing.survey;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import farthing.tables.Grid;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** Joins round trips and prices into a topology, and insists that every pair has both. */
public record Survey(SiteTable roundTrips, SiteTable prices, List<String> sites) {
    public Topology topology(double storageUsdPerGbMonth, Consumer<String> notes) {
        Map<String, Map<String, Double>> trips = trips();
        boolean mirrored = prices.isOneWay() && sites.size() > 1;
        List<String> missing = new ArrayList<>();
        List<Site> priced = new ArrayList<>();
        for (String from : sites) {
            Map<String, Double> row = new LinkedHashMap<>();
            for (String to : others(from)) {
                OptionalDouble given = prices.value(from, to);
                OptionalDouble price = given.isEmpty() && mirrored ? prices.value(to, from) : given;
                price.ifPresentOrElse(value -> row.put(to, value), () -> missing.add("from " + from + " to " + to));
            }
            priced.add(site(from, row, storageUsdPerGbMonth));
        }
        requireNone(prices, "no price ", missing);
        if (mirrored) {
            notes.accept(prices.file() + ": every pair is priced in one direction only, so that price serves both");
        }
        Topology topology = new Topology(priced, trips);
        if (sites.size() > 1 && isFreeOneWay(topology)) {
            notes.accept(prices.file()
                    + ": every pair is free in one direction; if those zeros only fill a triangle, empty them");
        }
        return topology;
    }

    private Map<String, Map<String, Double>> trips() {
        Map<String, Map<String, Double>> trips = new HashMap<>();
        List<String> missing = new ArrayList<>();
        for (String from : sites) {
            for (String to : others(from)) {
                OptionalDouble there = roundTrips.value(from, to);
                OptionalDouble back = roundTrips.value(to, from);
                if (there.isPresent()) {
                    if (there.getAsDouble() == 0 && back.orElse(0) > 0) {
                        throw roundTrips.invalid(
                                from,
                                to,
                                "the round trip from " + from + " to " + to
                                        + " is 0, but not the one back; leave a cell empty if it has no value");
                    }
                    trips.computeIfAbsent(from, absent -> new HashMap<>()).put(to, there.getAsDouble());
                } else if (back.isEmpty() && sites.indexOf(from) < sites.indexOf(to)) {
                    missing.add("between " + from + " and " + to);
                }
            }
        }
        requireNone(roundTrips, "no round trip ", missing);
        return trips;
    }

    /** The commonest price becomes the site's own, which keeps the file short. */
    private Site site(String name, Map<String, Double> row, double storageUsdPerGbMonth) {
        double usual = row.values().stream()
                .max(Comparator.<Double>comparingInt(price -> Collections.frequency(row.values(), price))
                        .thenComparing(Comparator.naturalOrder()))
                .orElseGet(() -> prices.toEverySite(name).orElse(0));
        Map<String, Double> exceptions = new HashMap<>(row);
        exceptions.values().removeIf(price -> price == usual);
        return new Site(name, usual, exceptions, storageUsdPerGbMonth);
    }

    private boolean isFreeOneWay(Topology topology) {
        return sites.stream()
                .allMatch(from -> others(from).stream()
                        .allMatch(to ->
                                (topology.egressUsdPerGb(from, to) == 0) != (topology.egressUsdPerGb(to, from) == 0)));
    }

    private List<String> others(String site) {
        return sites.stream().filter(other -> !other.equals(site)).toList();
    }

    private static void requireNone(SiteTable table, String lack, List<String> missing) {
        if (!missing.isEmpty()) {
            throw new InvalidInputException(table.file() + ": " + lack + Grid.listed(missing)
                    + "; add what is missing, or leave sites out with --sites");
        }
    }
}
