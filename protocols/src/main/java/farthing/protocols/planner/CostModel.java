package farthing.protocols.planner;

import static java.util.Objects.requireNonNull;

import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Route;
import farthing.protocols.layout.Routing;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Topology;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Prices what proxies and replicas send and store. Each exchange is priced for a month of one client site's requests
 * to one replica's site, every message at its sender's price. An ABD layout has k = 1.
 */
public final class CostModel {
    public static final double BYTES_PER_GB = 1e9;
    public static final double SECONDS_PER_MONTH = 730 * 3600;

    private final Topology topology;
    private final Workload workload;
    private final Map<String, Double> shares = new LinkedHashMap<>();

    /** By sender, then receiver. A search asks for each many times, and the topology finds a site by scanning. */
    private final Map<String, Map<String, Double>> prices = new HashMap<>();

    /** A workload that names no clients is spread evenly over the sites with nodes. */
    public CostModel(Topology topology, Workload workload, Set<String> sitesWithNodes) {
        this.topology = topology;
        this.workload = workload;
        double total = 0;
        for (String site : topology.siteNames()) {
            prices.put(site, pricesFrom(topology, site));
            double even = sitesWithNodes.contains(site) ? 1 : 0;
            double weight =
                    workload.clients().isEmpty() ? even : workload.clients().getOrDefault(site, 0.0);
            if (weight > 0) {
                shares.put(site, weight);
                total += weight;
            }
        }
        double totalWeight = total;
        shares.replaceAll((site, weight) -> weight / totalWeight);
    }

    private static Map<String, Double> pricesFrom(Topology topology, String sender) {
        return topology.siteNames().stream()
                .collect(Collectors.toMap(site -> site, site -> topology.egressUsdPerGb(sender, site)));
    }

    /** The sites that send requests, in the topology's order. */
    public List<String> clients() {
        return List.copyOf(shares.keySet());
    }

    /** A site's part of all requests, from 0 to 1. */
    public double share(String client) {
        return shares.getOrDefault(client, 0.0);
    }

    /** Whether every client site is within the targets for each site, and their mean within the mean targets. */
    public boolean meets(Prediction prediction, Slo slo) {
        double getMeanMs = 0;
        double putMeanMs = 0;
        for (String client : clients()) {
            Latency latency = prediction.latency().get(client);
            if (latency == null
                    || latency.getMs() > Target.GET.limitMs(slo)
                    || latency.putMs() > Target.PUT.limitMs(slo)) {
                return false;
            }
            getMeanMs += share(client) * latency.getMs();
            putMeanMs += share(client) * latency.putMs();
        }
        return getMeanMs <= Target.GET_MEAN.limitMs(slo) && putMeanMs <= Target.PUT_MEAN.limitMs(slo);
    }

    /** A client site without a route asks as its proxy would: the nearest sites, and standby ones last for payloads. */
    public Prediction predict(Layout layout, Routing routing) {
        int k = layout.payloadsNeeded();
        double network = 0;
        Set<String> storing = new HashSet<>();
        Map<String, Latency> latency = new HashMap<>();
        for (String client : clients()) {
            Route route = askingOrder(layout, routing, client).route();
            for (String site : layout.sites()) {
                boolean written =
                        route.write().contains(site) || !routing.standby().contains(site);
                boolean finalized = route.finalizing().contains(site);
                network += route.read().contains(site) ? readQueryUsd(client, site) : 0;
                network += route.sources().contains(site) ? readPayloadUsd(client, site, k) : 0;
                network += route.query().contains(site) ? counterQueryUsd(client, site) : 0;
                network += written ? writePayloadUsd(client, site, k) : 0;
                network += finalized ? finalizeUsd(client, site) : 0;
                network += written || finalized ? settleUsd(client, site) : 0;
                if (written) {
                    storing.add(site);
                }
            }
            double putMs = roundMs(client, route.query())
                    + roundMs(client, route.write())
                    + roundMs(client, route.finalizing());
            latency.put(client, new Latency(roundMs(client, route.read()), putMs));
        }
        double storage = layout.sites().stream()
                .filter(storing::contains)
                .mapToDouble(site -> storageUsd(site, k))
                .sum();
        return new Prediction(network, storage, latency);
    }

    AskingOrder askingOrder(Layout layout, Routing routing, String client) {
        return new AskingOrder(topology, layout, routing, client);
    }

    Workload workload() {
        return workload;
    }

    boolean hasReads() {
        return workload.readRatio() > 0;
    }

    double roundTripMs(String client, String site) {
        return topology.roundTripMs(client, site);
    }

    /** A Query, and a reply with the version. */
    double readQueryUsd(String client, String site) {
        return exchangeUsd(workload.readRatio(), client, site, MessageBytes.QUERY_REQUEST, MessageBytes.QUERY_REPLY);
    }

    /** What a source adds to its reply. */
    double readPayloadUsd(String client, String site, int k) {
        double addedBytes = MessageBytes.SOURCE_REPLY + payloadBytes(k) - MessageBytes.QUERY_REPLY;
        return exchangeUsd(workload.readRatio() * workload.fetchedShare(), client, site, 0, addedBytes);
    }

    double counterQueryUsd(String client, String site) {
        return exchangeUsd(writeRatio(), client, site, MessageBytes.COUNTER_REQUEST, MessageBytes.COUNTER_REPLY);
    }

    /** A Store or a Prewrite, and its acknowledgement. */
    double writePayloadUsd(String client, String site, int k) {
        return exchangeUsd(
                writeRatio(), client, site, MessageBytes.WRITE_REQUEST + payloadBytes(k), MessageBytes.WRITE_REPLY);
    }

    double finalizeUsd(String client, String site) {
        return exchangeUsd(writeRatio(), client, site, MessageBytes.FINALIZE_REQUEST, MessageBytes.FINALIZE_REPLY);
    }

    double settleUsd(String client, String site) {
        return exchangeUsd(writeRatio(), client, site, MessageBytes.SETTLE_REQUEST, 0);
    }

    double storageUsd(String site, int k) {
        double bytes = workload.objects() * (payloadBytes(k) + MessageBytes.STORED_RECORD);
        return bytes / BYTES_PER_GB * topology.site(site).storageUsdPerGbMonth();
    }

    private double writeRatio() {
        return 1 - workload.readRatio();
    }

    double payloadBytes(int k) {
        return Math.ceil((double) workload.objectBytes() / k);
    }

    double exchangeUsd(double ratio, String client, String site, double sentBytes, double returnedBytes) {
        double requests = workload.requestsPerSecond() * SECONDS_PER_MONTH * ratio * share(client);
        double pricedBytes = sentBytes * egressUsdPerGb(client, site) + returnedBytes * egressUsdPerGb(site, client);
        return requests * pricedBytes / BYTES_PER_GB;
    }

    private double egressUsdPerGb(String from, String to) {
        return requireNonNull(prices.get(from), from).getOrDefault(to, 0.0);
    }

    double roundMs(String client, List<String> members) {
        return members.stream()
                .mapToDouble(site -> roundTripMs(client, site))
                .max()
                .orElse(0);
    }
}
