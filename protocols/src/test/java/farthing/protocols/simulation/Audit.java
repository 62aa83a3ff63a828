package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.replica.Change;
import farthing.protocols.replica.KeyRecord;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.util.HashMap;
import java.util.Map;

/** Checks invariants at every message and every change to a disk. */
final class Audit {
    private record Epoch(GroupId group, long number) {}

    private record Written(Key key, Version version) {}

    private final Cluster cluster;
    private final Map<Epoch, View> views = new HashMap<>();
    private final Map<Tag, Written> writes = new HashMap<>();

    Audit(Cluster cluster) {
        this.cluster = cluster;
    }

    View view(GroupId group, long epoch) {
        return views.get(new Epoch(group, epoch));
    }

    void decided(GroupId group, View view) {
        View earlier = views.putIfAbsent(new Epoch(group, view.epoch()), view);
        Invariant.ONE_VIEW_AN_EPOCH.check(earlier == null || earlier.equals(view), view);
    }

    void sending(Request request) {
        if (request.view() != null) {
            View decided = view(request.store().group(), request.epoch());
            Invariant.ONE_VIEW_AN_EPOCH.check(request.view().equals(decided), request);
        }
        Written written = written(request.command());
        // With a rule broken on purpose, it is the clients' history that has to show it.
        if (written != null && !cluster.scenario.variant().breaksARule()) {
            Written earlier = writes.putIfAbsent(written.version().tag(), written);
            Invariant.ONE_VALUE_A_TAG.check(earlier == null || earlier.equals(written), request);
        }
    }

    void replying(Host host, Request request, Reply reply) {
        if (!(reply.answer() instanceof Answer.Refused) && !(reply.answer() instanceof Answer.Failed)) {
            Invariant.NO_REPLY_REVEALS_UNSYNCED_STATE.check(
                    isDurable(host.disk.durable(), request, reply.answer()), reply);
        }
    }

    void changing(Host host, Change change) {
        DiskImage disk = host.disk.visible();
        if (change instanceof Change.SetFence set) {
            View fence = disk.fences.get(set.group());
            Invariant.FENCES_ONLY_RISE.check(
                    fence == null || fence.epoch() < set.view().epoch(), change);
        } else if (change instanceof Change.PutRecord put) {
            Tag before = disk.record(put.store(), put.key()).current().tag();
            Invariant.VERSIONS_ONLY_RISE.check(
                    !before.isAbove(put.record().current().tag()), change);
        } else if (change instanceof Change.SetTotals set) {
            Invariant.VERSIONS_ONLY_RISE.check(
                    disk.floor(set.store()) <= set.totals().floor(), change);
        } else if (change instanceof Change.DeleteRecord delete) {
            purging(delete, disk.record(delete.store(), delete.key()).current());
        }
    }

    /** Enough sites have the version or a later one on disk, with its value unless a newer version has displaced it. */
    void acknowledged(Key key, Version version) {
        GroupId group = cluster.scenario.groupOf(key);
        boolean held = views.entrySet().stream()
                .filter(known -> known.getKey().group().equals(group))
                .flatMap(known -> known.getValue().placements().stream())
                .anyMatch(placement -> placement.nodes().stream()
                                .filter(node -> keeps(
                                        cluster.host(node).disk.durable(),
                                        new StoreId(group, placement.store()),
                                        key,
                                        version))
                                .count()
                        >= placement.layout().settleQuorum());
        Invariant.ACKNOWLEDGED_WRITES_HAVE_THEIR_COPIES.check(held, version);
    }

    private static boolean keeps(DiskImage disk, StoreId store, Key key, Version version) {
        KeyRecord record = disk.record(store, key);
        return covers(disk, store, key, version)
                && (version.isTombstone()
                        || !record.current().equals(version)
                        || !record.held().isEmpty());
    }

    private void purging(Change.DeleteRecord delete, Version purged) {
        Invariant.ONLY_TOMBSTONES_ARE_PURGED.check(purged.isTombstone(), delete);
        for (Host other : cluster.hosts) {
            DiskImage disk = other.disk.durable();
            Version kept = disk.record(delete.store(), delete.key()).current();
            Invariant.PURGED_TOMBSTONES_LEAVE_NOTHING_OLDER.check(
                    kept.isTombstone() || !purged.tag().isAbove(kept.tag()), delete);
        }
    }

    private static boolean isDurable(DiskImage disk, Request request, Answer answer) {
        StoreId store = request.store();
        View fence = disk.fences.get(store.group());
        if (fence == null || fence.epoch() < request.epoch()) {
            return false;
        }
        Command command = request.command();
        if (fence.placementOf(store.store()) == null) {
            return true;
        } else if (answer instanceof Answer.Page page) {
            return page.floor() <= disk.floor(store)
                    && page.rows().stream()
                            .allMatch(row ->
                                    covers(disk, store, row.key(), row.held().version()));
        } else if (answer instanceof Answer.Held held) {
            return covers(disk, store, ((Command.OnKey) command).key(), held.version());
        } else if (answer instanceof Answer.Copy copy) {
            return covers(disk, store, ((Command.OnKey) command).key(), copy.version());
        } else if (command instanceof Command.RaiseFloor raise) {
            return raise.floor() <= disk.floor(store);
        } else if (command instanceof Command.Prewrite prewrite
                && disk.record(store, prewrite.key())
                        .payloadTags()
                        .contains(prewrite.version().tag())) {
            return true;
        }
        Written written = written(command);
        return written == null || covers(disk, store, written.key(), written.version());
    }

    /** Whether the disk has this version or a higher one, which may be a tombstone that has been purged since. */
    private static boolean covers(DiskImage disk, StoreId store, Key key, Version version) {
        Version current = disk.record(store, key).current();
        return !version.tag().isAbove(current.tag())
                || (current.isNone() && version.tag().counter() <= disk.floor(store));
    }

    private static Written written(Command command) {
        if (command instanceof Command.Store store) {
            return new Written(store.key(), store.version());
        } else if (command instanceof Command.Prewrite prewrite) {
            return new Written(prewrite.key(), prewrite.version());
        } else if (command instanceof Command.Pin pin) {
            return new Written(pin.key(), pin.version());
        } else if (command instanceof Command.Finalize finalize) {
            return new Written(finalize.key(), finalize.version());
        } else if (command instanceof Command.Fetch fetch && fetch.finalizing()) {
            return new Written(fetch.key(), fetch.version());
        }
        return null;
    }
}
