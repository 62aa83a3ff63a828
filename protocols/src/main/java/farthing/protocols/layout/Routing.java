package farthing.protocols.layout;

import java.util.Map;
import java.util.Set;

/**
 * The part of a plan that affects cost and latency but never safety.
 *
 * @param routes by client site
 * @param standby sites of the layout that get a value only as part of a write's quorum, because no planned read takes
 *     values from them; all other sites get every value, in the background if need be
 */
public record Routing(Map<String, Route> routes, Set<String> standby) {
    public static final Routing NEAREST = new Routing(Map.of(), Set.of());

    public Routing {
        routes = Map.copyOf(routes);
        standby = Set.copyOf(standby);
    }

    public Route from(String site) {
        return routes.getOrDefault(site, Route.NEAREST);
    }
}
