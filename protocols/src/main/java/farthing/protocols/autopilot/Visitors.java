package farthing.protocols.autopilot;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Remembers the client sites that come and go, so that no move is made in their absence that their return would undo. */
final class Visitors {
    private static final int REMEMBERED_ROUNDS = 120;

    private record Visit(long round, boolean cameBack) {}

    private final Map<String, Visit> visits = new TreeMap<>();
    private long round;

    /** Notes a round's client sites, and gives those that are absent from it but have come back before. */
    Set<String> absentFrom(Set<String> present) {
        round++;
        visits.values().removeIf(visit -> round - visit.round() > REMEMBERED_ROUNDS);
        present.forEach(site -> visits.compute(
                site, (same, last) -> new Visit(round, last != null && (last.cameBack() || last.round() < round - 1))));
        Set<String> absent = new TreeSet<>(visits.keySet());
        absent.removeIf(site ->
                present.contains(site) || !requireNonNull(visits.get(site)).cameBack());
        return absent;
    }
}
