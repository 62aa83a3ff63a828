package farthing.protocols.replication;

import farthing.protocols.data.Key;
import farthing.protocols.topology.Topology;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/** Decides a write's destinations from what its own site knows. */
public final class Replication {
    private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

    private record Candidate(String site, int rank, double price, double roundTripMs) {}

    private Replication() {}

    /** The site that serves a client site first: itself, or the nearest if it may hold no data. */
    public static String home(Topology topology, List<String> sites, String client) {
        return sites.contains(client)
                ? client
                : Collections.min(sites, Comparator.comparingDouble(site -> topology.roundTripMs(client, site)));
    }

    /**
     * Sites that get a copy anyway come before others, so that durability costs no further transfer. The random extra
     * copies follow from the key, so all of an object's chunks go to the same sites.
     *
     * @param sites those that may hold data
     * @param popularAt those where one of the object's attribute values is popular
     */
    public static Destinations choose(
            Topology topology,
            List<String> sites,
            String writer,
            Key key,
            Set<String> popularAt,
            double extraReplicas) {
        String home = home(topology, sites, writer);
        int keyHash = key.bytes().crc32c();
        Set<String> spares = new HashSet<>();
        popularAt.stream().filter(topology::hasSite).forEach(reader -> spares.add(home(topology, sites, reader)));
        for (String site : sites) {
            if (draw(keyHash, site) < extraReplicas) {
                spares.add(site);
            }
        }
        List<String> keepers = sites.stream()
                .map(site -> new Candidate(
                        site,
                        site.equals(home) ? 0 : spares.contains(site) ? 1 : 2,
                        topology.egressUsdPerGb(writer, site),
                        topology.roundTripMs(writer, site)))
                .sorted(Comparator.comparingInt(Candidate::rank)
                        .thenComparingDouble(Candidate::price)
                        .thenComparingDouble(Candidate::roundTripMs))
                .map(Candidate::site)
                .toList();
        return new Destinations(keepers, spares);
    }

    private static double draw(int keyHash, String site) {
        return new SplittableRandom(keyHash * GOLDEN_GAMMA + site.hashCode()).nextDouble();
    }
}
