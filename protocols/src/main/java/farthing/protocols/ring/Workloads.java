package farthing.protocols.ring;

import farthing.protocols.cache.SharedCache;
import farthing.protocols.directory.Tenant;
import farthing.protocols.node.NodeId;
import farthing.protocols.sizing.Analyzer;
import farthing.protocols.sizing.Curve;
import farthing.protocols.sizing.Touch;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The coordinator's counts and analyzers, one for each tenant. */
final class Workloads {
    /** The analyzers share these, in about 25 MB. */
    private static final int MAX_SAMPLED_KEYS = 1 << 18;

    private final Map<NodeId, CacheMessage.RouterReport> lastReports = new TreeMap<>();
    private final Map<Long, Counts> ofEarlierRuns = new TreeMap<>();
    private final Map<Long, Analyzer> analyzers = new TreeMap<>();

    private long roundBegan;
    private long paceBegan;
    private long readsSincePace;
    private double readsPerSecond;
    private boolean measured;

    Workloads(long now) {
        this.roundBegan = now;
        this.paceBegan = now;
    }

    void receive(CacheMessage.RouterReport report, Terms terms, long now) {
        CacheMessage.RouterReport last = lastReports.get(report.router().node());
        if (last != null
                && (last.router().boot() > report.router().boot()
                        || (last.router().equals(report.router()) && last.orders() >= report.orders()))) {
            return;
        }
        lastReports.put(
                report.router().node(),
                new CacheMessage.RouterReport(report.router(), report.orders(), report.tenants(), List.of()));
        if (last != null && !last.router().equals(report.router())) {
            last.tenants().forEach((tenant, counts) -> ofEarlierRuns.merge(tenant, counts, Counts::plus));
        }
        Map<Long, Long> sampled = report.touches().stream()
                .filter(Touch::isRead)
                .collect(Collectors.groupingBy(Touch::tenant, Collectors.counting()));
        report.tenants().forEach((tenant, counts) -> {
            // A first report's counts may go back to another coordinator's time.
            long reads = last == null || !last.router().equals(report.router())
                    ? sampled.getOrDefault(tenant, 0L)
                    : counts.reads()
                            - last.tenants().getOrDefault(tenant, Counts.NONE).reads();
            if (reads > 0) {
                analyzer(tenant, terms).countReads(reads);
                readsSincePace += reads;
            }
        });
        report.touches().forEach(touch -> analyzer(touch.tenant(), terms).touch(touch, now));
    }

    void tick(Terms terms, long now) {
        if (now - paceBegan >= 1_000) {
            readsPerSecond = readsSincePace * 1_000.0 / (now - paceBegan);
            readsSincePace = 0;
            paceBegan = now;
        }
        if (now - roundBegan >= terms.roundMillis()) {
            analyzers
                    .keySet()
                    .removeIf(tenant -> tenant != Tenant.ROOT
                            && !terms.allowances().containsKey(tenant)
                            && !terms.sharers().contains(tenant));
            double seconds = (now - roundBegan) / 1_000.0;
            analyzers.values().forEach(analyzer -> {
                limit(analyzer, terms);
                analyzer.endRound(seconds);
            });
            roundBegan = now;
            measured = true;
        }
    }

    double readsPerSecond() {
        return readsPerSecond;
    }

    boolean isMeasured() {
        return measured;
    }

    boolean haveAnswered(NodeId router, long orders) {
        CacheMessage.RouterReport last = lastReports.get(router);
        return last != null && last.orders() >= orders;
    }

    Map<Long, Long> thresholds() {
        Map<Long, Long> thresholds = new TreeMap<>();
        analyzers.forEach((tenant, analyzer) -> thresholds.put(tenant, analyzer.threshold()));
        return thresholds;
    }

    Map<Long, SiteCache.Share> shares(Map<Long, SharedCache.Use> uses) {
        Map<Long, Counts> counts = new TreeMap<>(ofEarlierRuns);
        lastReports
                .values()
                .forEach(
                        report -> report.tenants().forEach((tenant, more) -> counts.merge(tenant, more, Counts::plus)));
        uses.keySet().forEach(tenant -> counts.putIfAbsent(tenant, Counts.NONE));
        Map<Long, SiteCache.Share> shares = new TreeMap<>();
        counts.forEach((tenant, reads) -> {
            Analyzer analyzer = analyzers.get(tenant);
            shares.put(
                    tenant,
                    new SiteCache.Share(
                            uses.getOrDefault(tenant, new SharedCache.Use(0, 0)),
                            reads,
                            analyzer == null ? Curve.FLAT : analyzer.curve()));
        });
        return shares;
    }

    private Analyzer analyzer(long tenant, Terms terms) {
        return analyzers.computeIfAbsent(tenant, id -> limit(new Analyzer(), terms));
    }

    private static Analyzer limit(Analyzer analyzer, Terms terms) {
        int tenants = 1 + terms.allowances().size() + terms.sharers().size();
        analyzer.limit(
                Math.min(Analyzer.MAX_KEYS, MAX_SAMPLED_KEYS / tenants),
                4 * terms.settings().nodeBytes() * terms.settings().maxNodes());
        return analyzer;
    }
}
