package farthing.protocols.replica;

import farthing.protocols.data.Key;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Tag;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A replica's fences and stores, and the one place that writes them. */
final class Stores {
    private final NodeId self;
    private final ReplicaStorage storage;
    private final SyncGate gate;
    private final Map<GroupId, View> fences;
    private final NavigableMap<StoreId, StoreTotals> totals;

    Stores(NodeId self, ReplicaStorage storage, SyncGate gate) {
        this.self = self;
        this.storage = storage;
        this.gate = gate;
        this.fences = new HashMap<>(storage.fences());
        this.totals = new TreeMap<>(storage.totals());
    }

    @Nullable
    View fence(GroupId group) {
        return fences.get(group);
    }

    List<GroupId> groups() {
        return fences.keySet().stream().sorted().toList();
    }

    @Nullable
    StoreId storeAfter(@Nullable StoreId previous) {
        return totals.isEmpty() ? null : previous == null ? totals.firstKey() : totals.higherKey(previous);
    }

    /** A store goes in the same write as the fence that refuses its queries, so it is never seen empty. */
    void raiseFence(GroupId group, View view) {
        View fence = fences.get(group);
        if (fence != null && fence.epoch() >= view.epoch()) {
            return;
        }
        List<StoreId> dropped =
                totals.subMap(new StoreId(group, 0), new StoreId(group, Long.MAX_VALUE)).keySet().stream()
                        .filter(store -> view.placementOf(store.store()) == null)
                        .toList();
        List<Change> changes = new ArrayList<>(List.of(new Change.SetFence(group, view)));
        dropped.forEach(store -> changes.add(new Change.DropStore(store)));
        storage.write(changes);
        fences.put(group, view);
        dropped.forEach(totals::remove);
        gate.wrote(group);
    }

    /** This node's part in a store under the present fence, or null if it has none. */
    @Nullable
    Seat seat(StoreId store) {
        View fence = fences.get(store.group());
        Placement placement = fence == null ? null : fence.placementOf(store.store());
        int index = placement == null ? -1 : placement.nodes().indexOf(self);
        return placement == null || index < 0
                ? null
                : new Seat(
                        store,
                        index,
                        placement.isCoded(),
                        placement.layout().payloadsNeeded(),
                        fence instanceof View.Stable);
    }

    StoreTotals totals(StoreId store) {
        return totals.getOrDefault(store, StoreTotals.EMPTY);
    }

    void raiseFloor(StoreId store, long floor) {
        StoreTotals before = totals(store);
        if (floor > before.floor()) {
            StoreTotals after = new StoreTotals(floor, before.keys(), before.contents());
            storage.write(List.of(new Change.SetTotals(store, after)));
            totals.put(store, after);
            gate.wrote(store.group());
        }
    }

    /** Writes a key's new record with all that follows from it: payloads, its chore, and the store's totals. */
    void replace(Seat seat, Key key, KeyRecord before, KeyRecord after, Change.@Nullable PutPayload payload) {
        StoreId store = seat.store();
        if (payload == null && after.equals(before)) {
            return;
        }
        List<Change> changes = new ArrayList<>();
        changes.add(after.isEmpty() ? new Change.DeleteRecord(store, key) : new Change.PutRecord(store, key, after));
        if (payload != null) {
            changes.add(payload);
        }
        List<Tag> kept = after.payloadTags();
        for (Tag tag : before.payloadTags()) {
            if (!kept.contains(tag)) {
                changes.add(new Change.DeletePayload(store, key, tag));
            }
        }
        if (before.choreAt() != after.choreAt()) {
            if (before.choreAt() != KeyRecord.NO_CHORE) {
                changes.add(new Change.RemoveChore(new Chore(before.choreAt(), store, key)));
            }
            if (after.choreAt() != KeyRecord.NO_CHORE) {
                changes.add(new Change.AddChore(new Chore(after.choreAt(), store, key)));
            }
        }
        StoreTotals counted = totalsAfter(seat, key, before, after);
        if (!counted.equals(totals(store))) {
            changes.add(new Change.SetTotals(store, counted));
        }
        storage.write(changes);
        totals.put(store, counted);
        // Marks are true whether or not they survive a crash, so no reply needs to wait for them.
        if (payload != null || !before.current().tag().equals(after.current().tag())) {
            gate.wrote(store.group(), key);
        }
    }

    private StoreTotals totalsAfter(Seat seat, Key key, KeyRecord before, KeyRecord after) {
        StoreTotals old = totals(seat.store());
        // A purged tombstone leaves its counter behind, in the same write, for new tags to exceed.
        long floor =
                after.isEmpty() ? Math.max(old.floor(), before.current().tag().counter()) : old.floor();
        Contents contents = old.contents()
                .plus(Contents.of(key, after, seat.payloadsNeeded()))
                .minus(Contents.of(key, before, seat.payloadsNeeded()));
        return new StoreTotals(floor, old.keys() + (before.isEmpty() ? 1 : 0) - (after.isEmpty() ? 1 : 0), contents);
    }
}
