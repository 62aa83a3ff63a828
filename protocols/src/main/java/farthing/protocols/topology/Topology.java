package farthing.protocols.topology;

import farthing.protocols.data.InvalidInputException;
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

    public double egressUsdPerGb(String from, String to) {
        Site sender = site(from);
        return from.equals(to) ? 0 : sender.egressUsdPerGbTo().getOrDefault(to, sender.egressUsdPerGb());
    }
}
