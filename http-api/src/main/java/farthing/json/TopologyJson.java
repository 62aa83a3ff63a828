package farthing.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.protocols.layout.Layout;
import farthing.protocols.topology.CachePrices;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A topology file, in JSON or HOCON. */
public final class TopologyJson {
    public static final int MAX_SITES = Layout.MAX_SITES;

    public static final double MAX_USD_PER_GB = 1_000_000;
    public static final double MAX_ROUND_TRIP_MS = 60_000;
    public static final Pattern SITE_NAME = Pattern.compile("[A-Za-z0-9_.:-]{1,63}");
    /** In the order of {@link CachePrices#figures}. */
    private static final List<String> CACHE_FIELDS = List.of(
            "memoryUsdPerGbMonth",
            "nodeUsdPerMonth",
            "nodeMemoryGb",
            "nodeDiskGb",
            "objectUsdPerGbMonth",
            "objectUsdPerMillionRequests",
            "memoryHitMs",
            "diskHitMs",
            "objectHitMs");

    private static final double MIN_NODE_GB = 0.001;
    private static final String BUILT_IN = "aws-regions.conf";

    private TopologyJson() {}

    /** Nine AWS regions, as Sharma measured and priced them in 2018. */
    public static Topology builtIn() {
        try (InputStream resource = TopologyJson.class.getResourceAsStream(BUILT_IN)) {
            return read(requireNonNull(resource, BUILT_IN).readAllBytes());
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    public static Topology read(byte[] bytes) {
        return read(Fields.of(Hocon.parse(UserText.decode(bytes)), "the topology"));
    }

    public static Topology read(Fields fields) {
        fields.allowOnly("sites", "rttMs");
        List<Fields> entries = fields.objects("sites");
        if (entries.isEmpty() || entries.size() > MAX_SITES) {
            throw fields.invalid("sites", "must list from 1 to " + MAX_SITES + " sites, but lists " + entries.size());
        }
        List<String> names = readNames(entries);
        List<Site> sites = entries.stream().map(entry -> readSite(entry, names)).toList();
        Map<String, Map<String, Double>> roundTrips = new HashMap<>();
        if (fields.has("rttMs")) {
            Fields rows = requireSites(fields.object("rttMs"), names);
            for (String from : rows.names()) {
                roundTrips.put(from, requireSites(rows.object(from), names).numbers(0, MAX_ROUND_TRIP_MS));
            }
        }
        Topology topology = new Topology(sites, roundTrips);
        // Asking for a round trip throws if the pair has none.
        names.forEach(from -> names.forEach(to -> topology.roundTripMs(from, to)));
        return topology;
    }

    public static ObjectNode write(Topology topology) {
        ObjectNode json = Json.object();
        ArrayNode sites = json.putArray("sites");
        ObjectNode roundTrips = json.putObject("rttMs");
        for (Site site : topology.sites()) {
            ObjectNode entry = sites.addObject().put("name", site.name());
            entry.set("egressUsdPerGb", Json.number(site.egressUsdPerGb()));
            if (!site.egressUsdPerGbTo().isEmpty()) {
                entry.set("egressUsdPerGbTo", inSiteOrder(topology, site.egressUsdPerGbTo()));
            }
            entry.set("storageUsdPerGbMonth", Json.number(site.storageUsdPerGbMonth()));
            for (int index = 0; index < CACHE_FIELDS.size(); index++) {
                double figure = site.cachePrices().figures().get(index);
                if (figure != CachePrices.DEFAULT.figures().get(index)) {
                    entry.set(CACHE_FIELDS.get(index), Json.number(figure));
                }
            }
            Map<String, Double> row = topology.rttMs().get(site.name());
            if (row != null) {
                roundTrips.set(site.name(), inSiteOrder(topology, row));
            }
        }
        return json;
    }

    private static List<String> readNames(List<Fields> entries) {
        List<String> names = new ArrayList<>();
        for (Fields entry : entries) {
            String name = entry.allowOnly(Stream.concat(
                                    Stream.of("name", "egressUsdPerGb", "egressUsdPerGbTo", "storageUsdPerGbMonth"),
                                    CACHE_FIELDS.stream())
                            .toArray(String[]::new))
                    .text("name");
            if (!SITE_NAME.matcher(name).matches()) {
                throw entry.invalid(
                        "name",
                        "must be 1 to 63 ASCII letters, digits, '-', '_', '.' or ':', but is " + Fields.quote(name));
            }
            if (names.contains(name)) {
                throw entry.invalid("name", "repeats " + Fields.quote(name));
            }
            names.add(name);
        }
        return names;
    }

    private static Site readSite(Fields entry, List<String> names) {
        return new Site(
                entry.text("name"),
                entry.number("egressUsdPerGb", 0, MAX_USD_PER_GB),
                entry.has("egressUsdPerGbTo")
                        ? requireSites(entry.object("egressUsdPerGbTo"), names).numbers(0, MAX_USD_PER_GB)
                        : Map.of(),
                entry.number("storageUsdPerGbMonth", 0, MAX_USD_PER_GB),
                readCachePrices(entry));
    }

    private static CachePrices readCachePrices(Fields entry) {
        List<Double> figures = new ArrayList<>(CachePrices.DEFAULT.figures());
        for (String name : CACHE_FIELDS) {
            if (entry.has(name)) {
                figures.set(
                        CACHE_FIELDS.indexOf(name),
                        entry.number(name, name.endsWith("Gb") ? MIN_NODE_GB : 0, MAX_USD_PER_GB));
            }
        }
        return CachePrices.of(figures);
    }

    private static Fields requireSites(Fields bySite, List<String> names) {
        for (String name : bySite.names()) {
            if (!names.contains(name)) {
                throw bySite.invalid(name, "names an unknown site; the sites are " + String.join(", ", names));
            }
        }
        return bySite;
    }

    private static ObjectNode inSiteOrder(Topology topology, Map<String, Double> bySite) {
        ObjectNode json = Json.object();
        for (String site : topology.siteNames()) {
            Double value = bySite.get(site);
            if (value != null) {
                json.set(site, Json.number(value));
            }
        }
        return json;
    }
}
