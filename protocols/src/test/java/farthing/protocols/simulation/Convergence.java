package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import farthing.protocols.placement.Target;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.replica.KeyRecord;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** Looks at every disk and proxy for work that a calm cluster should have finished without being asked. */
final class Convergence {
    private final Cluster cluster;
    private final List<String> leftovers = new ArrayList<>();

    private Convergence(Cluster cluster) {
        this.cluster = cluster;
    }

    /** Empty once the cluster has converged. */
    static List<String> leftovers(Cluster cluster) {
        Convergence convergence = new Convergence(cluster);
        if (!cluster.owner.isSettled()) {
            return List.of("a move or a closing has not finished");
        }
        cluster.hosts.forEach(convergence::inspectHost);
        if (!cluster.owner.isDeleted()) {
            cluster.scenario.groupIds().forEach(convergence::inspectTarget);
            cluster.scenario.keys().forEach(convergence::inspectKey);
        }
        return convergence.leftovers;
    }

    static Version agreedVersion(Cluster cluster, Key key) {
        if (cluster.owner.isDeleted()) {
            return Version.NONE;
        }
        GroupId group = cluster.scenario.groupOf(key);
        Placement placement = new Convergence(cluster).placement(group);
        return placement.nodes().stream()
                .map(node -> cluster.host(node)
                        .disk
                        .visible()
                        .record(new StoreId(group, placement.store()), key)
                        .current())
                .min(Comparator.comparing(Version::tag))
                .orElseThrow();
    }

    /** Whether all that is left of an eventual key is one damaged copy, for which reads are promised an error. */
    static boolean isLost(Cluster cluster, Key key) {
        GroupId group = cluster.scenario.groupOf(key);
        Placement placement = new Convergence(cluster).placement(group);
        StoreId store = new StoreId(group, placement.store());
        List<DiskImage> knowing = placement.nodes().stream()
                .map(node -> cluster.host(node).disk.visible())
                .filter(disk -> !disk.record(store, key).isEmpty())
                .toList();
        return cluster.scenario.isEventual() && knowing.size() == 1 && hasBadCopy(knowing.get(0), store, key);
    }

    private void inspectHost(Host host) {
        DiskImage disk = host.disk.visible();
        expect(!host.process().hasOperations(), host, "has operations", "");
        expect(disk.corruptRecords.isEmpty(), host, "has corrupt records", "");
        int listedPayloads = 0;
        for (StoreId store : disk.totals.keySet()) {
            expect(cluster.owner.view(store.group()).placementOf(store.store()) != null, host, "keeps", store);
            Invariant.RECORDS_MATCH_PAYLOADS.check(
                    disk.totals.get(store).keys() == disk.records(store).size(), store);
            Invariant.RECORDS_MATCH_PAYLOADS.check(
                    disk.totals.get(store).contents().valueBytes()
                            == disk.records(store).values().stream()
                                    .mapToLong(record -> record.current().size())
                                    .sum(),
                    store);
            for (KeyRecord record : disk.records(store).values()) {
                listedPayloads += record.payloadTags().size();
            }
        }
        Invariant.RECORDS_MATCH_PAYLOADS.check(listedPayloads == disk.payloads.size(), host);
    }

    private void inspectTarget(GroupId group) {
        Target target = cluster.owner.group(group).target();
        Placement placement = placement(group);
        expect(
                Set.copyOf(placement.nodes()).equals(Set.copyOf(target.nodes()))
                        && placement.layout().queryQuorum() == target.layout().queryQuorum()
                        && placement.layout().settleQuorum() == target.layout().settleQuorum()
                        && placement.layout().payloadsNeeded()
                                == target.layout().payloadsNeeded()
                        && placement.overrides().equals(target.overrides()),
                group,
                "misses its target",
                target);
    }

    private void inspectKey(Key key) {
        GroupId group = cluster.scenario.groupOf(key);
        Placement placement = placement(group);
        StoreId store = new StoreId(group, placement.store());
        List<Host> replicas = placement.nodes().stream().map(cluster::host).toList();
        Function<Host, Tag> tag =
                host -> host.disk.visible().record(store, key).current().tag();
        Tag newest = replicas.stream().map(tag).max(Comparator.naturalOrder()).orElseThrow();
        List<Host> holders =
                replicas.stream().filter(host -> tag.apply(host).equals(newest)).toList();
        if (!placement.isCoded()
                && holders.size() == 1
                && hasBadCopy(holders.get(0).disk.visible(), store, key)) {
            // Nothing can restore the only copy of an unfinished write. Reads must pass over it.
            return;
        }
        if (cluster.scenario.isEventual()) {
            long copies = replicas.stream()
                    .filter(host -> host.disk.visible().hasIntactPayload(store, key))
                    .count();
            expect(
                    newest.equals(Version.NONE.tag())
                            || copies == placement.layout().settleQuorum(),
                    key,
                    "has copies:",
                    copies);
        }
        for (Host host : replicas) {
            DiskImage disk = host.disk.visible();
            KeyRecord record = disk.record(store, key);
            Version version = record.current();
            boolean keeper = cluster.scenario.isEventual()
                    || !cluster.scenario.mayStandBy().contains(host.site);
            expect(version.isNone() || !version.isTombstone(), host, "keeps a tombstone of", key);
            expect(record.pending().isEmpty(), host, "keeps an orphan of", key);
            expect(record.held().stream().allMatch(version.tag()::equals), host, "keeps old fragments of", key);
            expect(!hasBadCopy(disk, store, key), host, "has a bad copy of", key);
            expect(
                    !keeper
                            || (version.tag().equals(newest)
                                    && (version.isTombstone()
                                            || cluster.scenario.isEventual()
                                            || !record.held().isEmpty())),
                    host,
                    "lacks the newest version of",
                    key);
            expect(record.choreAt() == KeyRecord.NO_CHORE, host, "still tends", key);
        }
    }

    private static boolean hasBadCopy(DiskImage disk, StoreId store, Key key) {
        KeyRecord record = disk.record(store, key);
        return record.held().contains(record.current().tag()) && !disk.hasIntactPayload(store, key);
    }

    private Placement placement(GroupId group) {
        return ((View.Stable) cluster.owner.view(group)).placement();
    }

    private void expect(boolean holds, Object who, String complaint, Object what) {
        if (!holds) {
            leftovers.add(who + " " + complaint + " " + what);
        }
    }
}
