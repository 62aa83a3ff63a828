package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Tag;
import farthing.protocols.replica.Change;
import farthing.protocols.replica.Chore;
import farthing.protocols.replica.KeyRecord;
import farthing.protocols.replica.StoreTotals;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** All that a replica's disk holds at one moment. */
public final class DiskImage {
    record RecordId(StoreId store, Key key) {}

    record PayloadId(StoreId store, Key key, Tag tag) {}

    static final Comparator<Chore> CHORE_ORDER =
            Comparator.comparingLong(Chore::at).thenComparing(Chore::store).thenComparing(Chore::key);

    final Map<GroupId, View> fences = new TreeMap<>();
    final Map<StoreId, StoreTotals> totals = new TreeMap<>();
    final Map<StoreId, NavigableMap<Key, KeyRecord>> records = new TreeMap<>();
    final Map<PayloadId, Payload> payloads = new HashMap<>();
    final NavigableSet<Chore> chores = new TreeSet<>(CHORE_ORDER);
    final Set<RecordId> corruptRecords = new HashSet<>();
    long clock;

    public NavigableMap<Key, KeyRecord> records(StoreId store) {
        return records.getOrDefault(store, Collections.emptyNavigableMap());
    }

    public KeyRecord record(StoreId store, Key key) {
        return records(store).getOrDefault(key, KeyRecord.EMPTY);
    }

    public long floor(StoreId store) {
        return totals.getOrDefault(store, StoreTotals.EMPTY).floor();
    }

    public boolean hasIntactPayload(StoreId store, Key key) {
        Payload payload = payloads.get(
                new PayloadId(store, key, record(store, key).current().tag()));
        return payload != null && payload.isIntact();
    }

    DiskImage copy() {
        DiskImage copy = new DiskImage();
        copy.fences.putAll(fences);
        copy.totals.putAll(totals);
        records.forEach((store, keys) -> copy.records.put(store, new TreeMap<>(keys)));
        copy.payloads.putAll(payloads);
        copy.chores.addAll(chores);
        copy.corruptRecords.addAll(corruptRecords);
        copy.clock = clock;
        return copy;
    }

    void apply(Change change) {
        if (change instanceof Change.PutRecord put) {
            records.computeIfAbsent(put.store(), store -> new TreeMap<>()).put(put.key(), put.record());
        } else if (change instanceof Change.DeleteRecord delete) {
            records(delete.store()).remove(delete.key());
        } else if (change instanceof Change.PutPayload put) {
            payloads.put(new PayloadId(put.store(), put.key(), put.tag()), put.payload());
        } else if (change instanceof Change.DeletePayload delete) {
            payloads.remove(new PayloadId(delete.store(), delete.key(), delete.tag()));
        } else if (change instanceof Change.AddChore add) {
            chores.add(add.chore());
        } else if (change instanceof Change.RemoveChore remove) {
            chores.remove(remove.chore());
        } else if (change instanceof Change.SetTotals set) {
            totals.put(set.store(), set.totals());
        } else if (change instanceof Change.SetFence set) {
            fences.put(set.group(), set.view());
        } else if (change instanceof Change.SetClock set) {
            clock = set.millis();
        } else {
            StoreId store = ((Change.DropStore) change).store();
            totals.remove(store);
            records.remove(store);
            payloads.keySet().removeIf(id -> id.store().equals(store));
            corruptRecords.removeIf(id -> id.store().equals(store));
        }
    }
}
