package farthing.http.metrics;

import static java.util.Objects.requireNonNull;

import farthing.actors.api.Vitals;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.link.Charge;
import farthing.protocols.meter.Account;
import farthing.protocols.meter.Spend;
import farthing.protocols.meter.Usage;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Purpose;
import farthing.protocols.replica.Contents;
import farthing.protocols.tiers.StorageReport;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A node's state at one moment. Each has its own registry, so that a deleted bucket leaves no series behind. */
public final class NodeMetrics {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    private NodeMetrics() {}

    public static String text(Catalog catalog, Predicate<NodeId> isUp, Vitals vitals) {
        NodeMetrics metrics = new NodeMetrics();
        metrics.addCluster(catalog, isUp);
        metrics.addTraffic(catalog, vitals.account());
        metrics.addDisks(vitals.storage());
        metrics.count(
                "repairs", "Keys that this node's replica has asked to have repaired", (double) vitals.repairsAsked());
        return metrics.registry.scrape();
    }

    private void addCluster(Catalog catalog, Predicate<NodeId> isUp) {
        catalog.members().stream()
                .collect(Collectors.groupingBy(node -> node.member().site()))
                .forEach((site, nodes) -> {
                    long up = nodes.stream().map(NodeEntry::id).filter(isUp).count();
                    gauge("nodes", "As this node sees them", (double) up, "site", site, "status", "up");
                    gauge(
                            "nodes",
                            "As this node sees them",
                            (double) (nodes.size() - up),
                            "site",
                            site,
                            "status",
                            "down");
                });
        gauge("moving_groups", "Groups of all buckets that are not settled", (double)
                catalog.buckets().values().stream()
                        .flatMap(bucket -> bucket.groups().stream())
                        .filter(group -> !group.isSettled())
                        .count());
    }

    private void addTraffic(Catalog catalog, Account account) {
        addSent("", "cluster", account.usage(Charge.CLUSTER.bucket()).sent().getOrDefault(Purpose.UPKEEP, Spend.NONE));
        for (Bucket bucket : catalog.buckets().values()) {
            Usage usage = account.usage(bucket.id());
            usage.sent()
                    .forEach((purpose, spend) ->
                            addSent(bucket.name(), purpose.name().toLowerCase(Locale.ROOT), spend));
            gauge(
                    "stored_bytes",
                    "At this node's replica",
                    (double) usage.groups().values().stream()
                            .mapToLong(Contents::storedBytes)
                            .sum(),
                    "bucket",
                    bucket.name());
        }
    }

    private void addSent(String bucket, String purpose, Spend spend) {
        count(
                "cross_site_bytes",
                "Sent by this node to other sites",
                (double) spend.bytes(),
                "bucket",
                bucket,
                "purpose",
                purpose);
        count("network_usd", "What that has cost", spend.usd(), "bucket", bucket, "purpose", purpose);
    }

    private void addDisks(StorageReport storage) {
        for (int index = 0; index < storage.tiers().size(); index++) {
            StorageReport.Tier tier = storage.tiers().get(index);
            String name = index == 0 ? "fast" : "slow";
            gauge("disk_used_bytes", "The object store's files", (double) tier.bytes(), "tier", name);
            gauge("disk_free_bytes", "Free on their disk", (double) tier.freeBytes(), "tier", name);
            count("disk_reads", "Values read", (double) tier.reads(), "tier", name);
        }
        count("disk_migrated_bytes", "Moved between tiers", (double) storage.migratedBytes());
        gauge(
                "storage_usd_per_gb_month",
                "The mean price of this node's files",
                requireNonNull(storage.usdPerGbMonth()));
    }

    private void gauge(String name, String description, double value, String... labels) {
        Gauge.builder("farthing_" + name, () -> value)
                .description(description)
                .tags(labels)
                .register(registry);
    }

    private void count(String name, String description, double value, String... labels) {
        RequestMetrics.counter(name, description)
                .tags(labels)
                .register(registry)
                .increment(value);
    }
}
