package farthing.http.admin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import farthing.protocols.directory.Catalog;
import farthing.protocols.node.NodeId;
import farthing.protocols.popularity.SiteStanding;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Each site's popular values, as one node knows them. */
final class PopularityJson {
    private PopularityJson() {}

    static ObjectNode write(Catalog catalog, Map<String, SiteStanding> standings, NodeId synchronizer) {
        ObjectNode json = Json.object().put("synchronizer", synchronizer.toString());
        ObjectNode sites = json.putObject("sites");
        Set<String> names = new TreeSet<>(catalog.activeSites());
        names.addAll(standings.keySet());
        for (String name : names) {
            SiteStanding standing = standings.getOrDefault(name, SiteStanding.NONE);
            ObjectNode site =
                    sites.putObject(name).put("epoch", standing.edition().epoch());
            ObjectNode popular = site.putObject("popular");
            standing.edition()
                    .labels()
                    .toList()
                    .forEach(label ->
                            popular.withArrayProperty(label.attribute()).add(label.value()));
            site.put("retransmissions", standing.retransmissions()).put("fullTransfers", standing.fullTransfers());
        }
        return json;
    }
}
