package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import farthing.protocols.layout.Route;
import farthing.protocols.layout.Routing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Draws layouts, overrides and routings. Quorums are mostly as small as is safe, where mistakes show soonest. */
final class RandomLayouts {
    private static final int MAX_REPLICAS = 6;

    private final Dice dice;
    private final Scenario scenario;
    private final int tolerated;

    RandomLayouts(Dice dice, Scenario scenario) {
        this.dice = dice;
        this.scenario = scenario;
        this.tolerated = scenario.damagesADisk() ? 1 : 0;
    }

    Layout any() {
        List<String> sites = scenario.isEventual() && scenario.keepsHomes() ? scenario.sites() : sites();
        if (scenario.isEventual()) {
            return new Layout.Eventual(sites, dice.between(1 + tolerated, (sites.size() + 1) / 2), 0);
        }
        return scenario.isTuned() || dice.oneIn(2) ? abd(sites) : cas(sites, anyK(sites));
    }

    /** A layout that differs from the present one in one respect, or in all, or by chance in none. */
    Layout after(Layout present) {
        List<String> sites = present.sites();
        if (scenario.isEventual()) {
            return any();
        }
        if (scenario.isTuned()) {
            return dice.oneIn(12) ? any() : dice.oneIn(3) ? abd(sites) : present;
        }
        boolean coded = present instanceof Layout.Cas;
        return switch (dice.between(0, 5)) {
            case 0, 1 -> coded ? cas(sites, present.payloadsNeeded()) : abd(sites);
            case 2 -> coded ? abd(sites) : cas(sites, anyK(sites));
            case 3 -> coded ? cas(sites, anyK(sites)) : present;
            default -> any();
        };
    }

    Map<Key, Quorums> overrides(Layout layout) {
        Map<Key, Quorums> overrides = new TreeMap<>();
        if (layout instanceof Layout.Abd && dice.oneIn(2)) {
            for (Key key : dice.pick(
                    scenario.keys(), dice.between(1, Math.min(3, scenario.keys().size())))) {
                Layout.Abd own = abd(layout.sites());
                overrides.put(key, new Quorums(own.read(), own.write()));
            }
        }
        return overrides;
    }

    /** Adds, changes or removes a few overrides, and keeps the others. */
    Map<Key, Quorums> retuned(Layout layout, Map<Key, Quorums> present) {
        Map<Key, Quorums> overrides = new TreeMap<>(present);
        for (Key key : dice.pick(
                scenario.keys(), dice.between(1, Math.min(8, scenario.keys().size())))) {
            if (overrides.remove(key) == null || dice.oneIn(2)) {
                Layout.Abd own = abd(layout.sites());
                overrides.put(key, new Quorums(own.read(), own.write()));
            }
        }
        return overrides;
    }

    /** Routes need not fit the quorums, since safety may never rest on them. */
    Routing routing(Layout layout) {
        if (scenario.isEventual()) {
            return Routing.NEAREST;
        }
        Map<String, Route> routes = new HashMap<>();
        List<String> sites = layout.sites();
        for (String client : dice.pickSome(scenario.sites())) {
            routes.put(
                    client,
                    new Route(
                            dice.pickSome(sites),
                            dice.pick(sites, layout.payloadsNeeded()),
                            dice.pickSome(sites),
                            dice.pickSome(sites),
                            dice.pickSome(sites)));
        }
        List<String> standby = scenario.isTuned() ? scenario.mayStandBy() : dice.pickSome(scenario.mayStandBy());
        return new Routing(routes, Set.copyOf(standby));
    }

    private List<String> sites() {
        int least = tolerated == 0 && dice.oneIn(8) ? 1 : 3;
        return dice.pick(
                scenario.sites(),
                dice.between(least, Math.min(MAX_REPLICAS, scenario.sites().size())));
    }

    private int anyK(List<String> sites) {
        return dice.between(1, sites.size() - 2 * tolerated);
    }

    private Layout.Abd abd(List<String> sites) {
        int size = sites.size();
        int read = scenario.isTuned() && dice.oneIn(2)
                ? dice.pick(List.of(1 + tolerated, size - tolerated))
                : dice.between(1 + tolerated, size - tolerated);
        Layout.Abd layout = new Layout.Abd(sites, read, atLeast(size + 1 - read, size));
        layout.requireSafe();
        return layout;
    }

    private Layout.Cas cas(List<String> sites, int k) {
        int size = sites.size();
        int prewrite = dice.between(k + tolerated, size - tolerated);
        int fetch = atLeast(size + k - prewrite, size);
        int query = dice.between(size + 1 - fetch, size - tolerated);
        if (scenario.variant() == Variant.MISPRINTED_QUORUMS) {
            return new Layout.Cas(
                    sites, k, Math.max(query, size + 1 - prewrite), prewrite, dice.between(1, size - tolerated), fetch);
        }
        Layout.Cas layout = new Layout.Cas(sites, k, query, prewrite, atLeast(size + 1 - query, size), fetch);
        layout.requireSafe();
        return layout;
    }

    private int atLeast(int least, int size) {
        return dice.oneIn(5) ? dice.between(least, size - tolerated) : least;
    }
}
