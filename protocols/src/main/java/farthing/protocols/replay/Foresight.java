package farthing.protocols.replay;

import farthing.protocols.data.Key;
import farthing.protocols.meter.Spend;
import farthing.protocols.planner.CostModel;
import farthing.protocols.policy.EventualSettings;
import farthing.protocols.popularity.Label;
import farthing.protocols.popularity.LabelSet;
import farthing.protocols.popularity.PopularityMonitor;
import farthing.protocols.popularity.Turnover;
import farthing.protocols.register.Replicas;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What one attribute's monitors and synchronizers would have told each writer of a trace. */
final class Foresight {
    private static final long BUCKET = 1;

    private final Topology topology;
    private final List<String> sites;
    private final List<EventualSettings.Attribute> attribute;
    private final List<PopularityMonitor> monitors;
    private final List<LabelSet> popular;
    private final Replicas[] popularAt;

    /** The changes alone. A period's broadcast is sent whatever the attributes. */
    private Spend sync = Spend.NONE;

    Foresight(Topology topology, EventualSettings.Attribute watched, Duration period, List<TraceRow> trace) {
        this.topology = topology;
        this.sites = topology.siteNames();
        this.attribute = List.of(watched);
        this.monitors =
                Stream.generate(PopularityMonitor::new).limit(sites.size()).toList();
        this.popular = new ArrayList<>(Collections.nCopies(sites.size(), LabelSet.EMPTY));
        this.popularAt = new Replicas[trace.size()];
        Map<Key, List<Label>> stored = new HashMap<>();
        long reviewedAt = 0;
        for (int index = 0; index < trace.size(); index++) {
            TraceRow access = trace.get(index);
            long periodBegan = access.millis() - access.millis() % period.toMillis();
            if (periodBegan > reviewedAt) {
                reviewedAt = periodBegan;
                review(periodBegan);
            }
            switch (access.kind()) {
                case PUT -> {
                    List<Label> labels = Label.of(attribute, access.headers());
                    stored.put(access.key(), labels);
                    popularAt[index] = Replicas.of(IntStream.range(0, sites.size())
                            .filter(site -> labels.stream().anyMatch(popular.get(site)::contains))
                            .boxed()
                            .toList());
                }
                case GET ->
                    Optional.ofNullable(stored.get(access.key()))
                            .orElseGet(() -> Label.of(attribute, access.headers()))
                            .forEach(label -> monitors.get(sites.indexOf(access.site()))
                                    .read(BUCKET, attribute, label, 1, access.millis()));
                case DELETE -> stored.remove(access.key());
            }
        }
    }

    /** By the topology's order of sites, for the PUT at an index of the trace. */
    Replicas popularAt(int index) {
        return popularAt[index];
    }

    Spend sync() {
        return sync;
    }

    static Spend broadcast(Topology topology, String from, long bytes) {
        double price = topology.siteNames().stream()
                .mapToDouble(to -> topology.egressUsdPerGb(from, to))
                .sum();
        return new Spend(bytes * (topology.sites().size() - 1), bytes * price / CostModel.BYTES_PER_GB);
    }

    private void review(long now) {
        for (int site = 0; site < sites.size(); site++) {
            Turnover turnover = monitors.get(site)
                    .review(
                            BUCKET,
                            attribute,
                            popular.get(site),
                            PopularityMonitor.MAX_POPULAR_BYTES,
                            PopularityMonitor.MAX_TURNOVER_BYTES,
                            now);
            if (!turnover.equals(Turnover.NONE)) {
                popular.set(site, popular.get(site).with(turnover));
                sync = sync.plus(
                        broadcast(topology, sites.get(site), turnover.compress().size()));
            }
        }
    }
}
