package farthing.protocols.replication;

import java.util.List;
import java.util.Set;

/**
 * Where one write's value should go. It affects cost and latency, never durability.
 *
 * @param keepers every site in order of preference; the first that answer keep the value for good
 * @param spares those that get a copy in any case
 */
public record Destinations(List<String> keepers, Set<String> spares) {
    /** The nearest sites keep the value, and no others get it. */
    public static final Destinations NEAREST = new Destinations(List.of(), Set.of());

    public Destinations {
        keepers = List.copyOf(keepers);
        spares = Set.copyOf(spares);
    }
}
