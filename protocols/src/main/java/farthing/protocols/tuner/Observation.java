package farthing.protocols.tuner;

import farthing.protocols.data.Key;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.node.NodeId;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The samples of one round, merged.
 *
 * @param sites requests by the site that took them
 */
record Observation(
        Performance performance,
        Map<String, Double> sites,
        Map<Long, Traffic> tenants,
        Traffic tail,
        Map<Key, Sample.HotKey> keys) {

    static Observation of(Map<NodeId, Sample> samples, Catalog catalog) {
        Map<String, Double> sites = new TreeMap<>();
        Map<Long, Traffic> tenants = new TreeMap<>();
        Map<Key, Sample.HotKey> keys = new TreeMap<>();
        Traffic tail = Traffic.NONE;
        double perSecond = 0;
        double requests = 0;
        double waitedMillis = 0;
        for (Map.Entry<NodeId, Sample> report : new TreeMap<>(samples).entrySet()) {
            Sample sample = report.getValue();
            NodeEntry node = catalog.nodes().get(report.getKey());
            if (node != null && sample.requests() > 0) {
                sites.merge(node.member().site(), sample.requests(), Double::sum);
            }
            sample.tenants().forEach((tenant, traffic) -> tenants.merge(tenant, traffic, Traffic::plus));
            sample.keys().forEach(hot -> keys.merge(hot.key(), hot, Observation::together));
            tail = tail.plus(sample.tail());
            perSecond += sample.requests() * 1000 / sample.millis();
            requests += sample.requests();
            waitedMillis += sample.waitedMillis();
        }
        Performance performance =
                new Performance(perSecond, waitedMillis / Math.max(1, requests), Set.copyOf(samples.keySet()));
        return new Observation(performance, sites, tenants, tail, keys);
    }

    Traffic total() {
        return tenants.values().stream().reduce(Traffic.NONE, Traffic::plus);
    }

    double requests() {
        return total().requests();
    }

    /** A key that several tenants use counts as the busiest one's. */
    private static Sample.HotKey together(Sample.HotKey first, Sample.HotKey second) {
        return new Sample.HotKey(
                first.key(),
                first.traffic().requests() >= second.traffic().requests() ? first.tenant() : second.tenant(),
                first.traffic().plus(second.traffic()),
                first.seen() + second.seen());
    }
}
