package farthing.protocols.planner;

import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Route;
import farthing.protocols.layout.Routing;
import farthing.protocols.topology.Topology;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** The order in which one site's proxy asks a layout's sites while all are up. It mirrors the proxy's Preferences. */
final class AskingOrder {
    private final Layout layout;
    private final Route planned;
    private final Set<String> standby;
    private final List<String> nearestFirst;

    AskingOrder(Topology topology, Layout layout, Routing routing, String client) {
        this.layout = layout;
        planned = routing.from(client);
        standby = routing.standby();
        nearestFirst = topology.nearestFirst(client, layout.sites());
    }

    /** Whom each phase goes to, with the nearest sites wherever the planned route names too few. */
    Route route() {
        Shape shape = Shape.of(layout);
        List<String> sources = sources().subList(0, shape.k());
        return new Route(
                preferring(sources, read()).subList(0, shape.read()),
                sources,
                query().subList(0, shape.query()),
                write().subList(0, shape.write()),
                finalizing().subList(0, shape.finalizing()));
    }

    List<String> sources() {
        return preferring(planned.sources(), nearestFirst).stream()
                .sorted(Comparator.comparing(site -> !planned.sources().contains(site) && standby.contains(site)))
                .toList();
    }

    /** The sources go before these. */
    List<String> read() {
        return preferring(planned.read(), nearestFirst);
    }

    List<String> query() {
        return preferring(planned.query(), nearestFirst);
    }

    List<String> write() {
        return preferring(planned.write(), nearestFirst);
    }

    List<String> finalizing() {
        return preferring(planned.finalizing(), nearestFirst);
    }

    private static List<String> preferring(List<String> preferred, List<String> sites) {
        return sites.stream()
                .sorted(Comparator.comparing(site -> !preferred.contains(site)))
                .toList();
    }
}
