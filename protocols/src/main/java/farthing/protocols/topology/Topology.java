package farthing.protocols.topology;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.layout.Layout;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Sites in their file's order, and round trips in milliseconds.
 *
 * @param rttMs by origin, then destination; a pair given in one direction serves both
 */
public record Topology(List<Site> sites, Map<String, Map<String, Double>> rttMs) {
    public Topology {
        sites = List.copyOf(sites);
        rttMs = rttMs.entrySet().stream()
                .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, row -> Map.copyOf(row.getValue())));
    }

    public List<String> siteNames() {
        return sites.stream().map(Site::name).toList();
    }

    public boolean hasSite(String name) {
        return sites.stream().anyMatch(site -> site.name().equals(name));
    }

    public Site site(String name) {
        return sites.stream()
                .filter(site -> site.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(
                        "unknown site '" + name + "'; the sites are " + String.join(", ", siteNames())));
    }

    public double roundTripMs(String from, String to) {
        if (from.equals(to)) {
            return 0;
        }
        Double given = rttMs.getOrDefault(from, Map.of()).get(to);
        Double either = given != null ? given : rttMs.getOrDefault(to, Map.of()).get(from);
        if (either == null) {
            throw new InvalidInputException("rttMs has no round trip between " + from + " and " + to);
        }
        return either;
    }

    /** The origin itself comes first, even where another site is no time away. Ties keep their order. */
    public List<String> nearestFirst(String origin, List<String> names) {
        return names.stream()
                .sorted(Comparator.comparingDouble(name -> name.equals(origin) ? -1 : roundTripMs(origin, name)))
                .toList();
    }

    /**
     * This topology with one more site, as another topology describes it.
     *
     * @throws InvalidInputException unless that one has the site's round trip to each of ours
     */
    public Topology withSite(String name, Topology source) {
        if (sites.size() >= Layout.MAX_SITES) {
            throw new InvalidInputException("a cluster has at most " + Layout.MAX_SITES + " sites");
        }
        Site added = source.site(name);
        Map<String, Double> prices = new HashMap<>(added.egressUsdPerGbTo());
        prices.keySet().retainAll(siteNames());
        List<Site> moreSites = new ArrayList<>(sites);
        moreSites.add(
                new Site(name, added.egressUsdPerGb(), prices, added.storageUsdPerGbMonth(), added.cachePrices()));
        Map<String, Double> row = new HashMap<>();
        siteNames().forEach(other -> row.put(other, source.roundTripMs(name, other)));
        Map<String, Map<String, Double>> moreTrips = new HashMap<>(rttMs);
        moreTrips.put(name, row);
        return new Topology(moreSites, moreTrips);
    }

    /** This topology with some pairs' round trips replaced, in both directions. Unknown sites are passed over. */
    public Topology withRoundTrips(Map<String, Map<String, Double>> replaced) {
        Map<String, Map<String, Double>> trips = new HashMap<>();
        rttMs.forEach((site, row) -> trips.put(site, new HashMap<>(row)));
        replaced.forEach((first, row) -> row.forEach((second, millis) -> {
            if (hasSite(first) && hasSite(second)) {
                trips.computeIfAbsent(first, site -> new HashMap<>()).put(second, millis);
                trips.computeIfAbsent(second, site -> new HashMap<>()).put(first, millis);
            }
        }));
        return new Topology(sites, trips);
    }

    /** Equal for topologies that mean the same, however their files are written. */
    public int digest() {
        StringBuilder text = new StringBuilder();
        for (Site site : sites) {
            text.append(site.name()).append(Double.toHexString(site.storageUsdPerGbMonth()));
            site.cachePrices().figures().forEach(figure -> text.append(Double.toHexString(figure)));
            for (String other : siteNames()) {
                text.append(Double.toHexString(egressUsdPerGb(site.name(), other)));
                text.append(Double.toHexString(roundTripMs(site.name(), other)));
            }
        }
        return Bytes.utf8(text.toString()).crc32c();
    }

    public double egressUsdPerGb(String from, String to) {
        Site sender = site(from);
        return from.equals(to) ? 0 : sender.egressUsdPerGbTo().getOrDefault(to, sender.egressUsdPerGb());
    }
}
