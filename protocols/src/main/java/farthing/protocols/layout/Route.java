package farthing.protocols.layout;

import java.util.List;

/**
 * The sites that one client site asks first in each phase. A proxy replaces those that are down with the nearest others.
 *
 * @param read a read's query quorum; it includes {@code sources}, so with a code it has at least k members
 * @param sources who sends the value (one site) or the fragments (k sites) in a read's first round
 * @param query a write's query quorum
 * @param write the ABD write quorum, or the CAS prewrite quorum
 * @param finalizing the CAS finalize quorum; empty for ABD
 */
public record Route(
        List<String> read, List<String> sources, List<String> query, List<String> write, List<String> finalizing) {
    /** No preference: the nearest replicas serve. */
    public static final Route NEAREST = new Route(List.of(), List.of(), List.of(), List.of(), List.of());

    public Route {
        read = List.copyOf(read);
        sources = List.copyOf(sources);
        query = List.copyOf(query);
        write = List.copyOf(write);
        finalizing = List.copyOf(finalizing);
    }
}
