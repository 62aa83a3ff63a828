package farthing.protocols.proxy;

import farthing.protocols.layout.Route;
import farthing.protocols.layout.Routing;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Version;
import farthing.protocols.view.Placement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/** The order in which one site asks a group's replicas. It affects cost and latency, never safety. */
record Preferences(Peers peers, Routing routing, Route route) {
    /** The planned sites, then the nearest others, and last those that seem down. */
    List<Integer> order(Placement placement, List<String> planned) {
        return sorted(placement, planned, Replicas.NONE);
    }

    /** In an eventual bucket the plan names one site for reads: the client site's home. */
    List<Integer> fromHome(Placement placement) {
        return order(placement, route.read());
    }

    /** The home replica, then these sites in their order, and last those that seem down. */
    List<Integer> keepersFirst(Placement placement, List<String> keepers) {
        List<Integer> order = fromHome(placement);
        Replicas up = up(placement);
        order.subList(1, order.size())
                .sort(Comparator.<Integer, Boolean>comparing(replica -> !up.contains(replica))
                        .thenComparingInt(replica ->
                                keepers.indexOf(placement.layout().sites().get(replica))));
        return order;
    }

    static Replicas at(Placement placement, Set<String> sites) {
        return where(
                placement, index -> sites.contains(placement.layout().sites().get(index)));
    }

    /** The order for payloads. Standby sites come late, since they often lack the newest. */
    List<Integer> sources(Placement placement) {
        return sorted(placement, route.sources(), standby(placement));
    }

    /** Who should hold a version. A tombstone must reach every replica before it can be purged. */
    Replicas keepers(Placement placement, Version version) {
        Replicas all = Replicas.firstOf(placement.size());
        return version.isTombstone() ? all : all.minus(standby(placement));
    }

    Replicas up(Placement placement) {
        return where(placement, index -> peers.isUp(placement.nodes().get(index)));
    }

    private Replicas standby(Placement placement) {
        return at(placement, routing.standby());
    }

    private List<Integer> sorted(Placement placement, List<String> planned, Replicas avoided) {
        // Peers may change while we sort, so each rank is read once.
        long[] rank = new long[placement.size()];
        List<Integer> order = new ArrayList<>(rank.length);
        for (int index = 0; index < rank.length; index++) {
            NodeId node = placement.nodes().get(index);
            int tier = !peers.isUp(node)
                    ? 3
                    : planned.contains(placement.layout().sites().get(index)) ? 0 : avoided.contains(index) ? 2 : 1;
            rank[index] = ((long) tier << 48) + peers.roundTrip(node).toNanos();
            order.add(index);
        }
        order.sort(Comparator.comparingLong(index -> rank[index]));
        return order;
    }

    private static Replicas where(Placement placement, IntPredicate test) {
        Replicas chosen = Replicas.NONE;
        for (int index = 0; index < placement.size(); index++) {
            chosen = test.test(index) ? chosen.with(index) : chosen;
        }
        return chosen;
    }
}
