package farthing.protocols.simulation;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Tag;
import farthing.protocols.replica.Change;
import farthing.protocols.replica.Chore;
import farthing.protocols.replica.KeyRecord;
import farthing.protocols.replica.ReplicaStorage;
import farthing.protocols.replica.ReplicaStorage.Room;
import farthing.protocols.replica.StoreTotals;
import farthing.protocols.simulation.DiskImage.PayloadId;
import farthing.protocols.simulation.DiskImage.RecordId;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A replica's disk in memory. It knows which writes are synced, and a crash loses a suffix of the others. */
public final class MemoryStorage implements ReplicaStorage {
    private final DiskImage durable = new DiskImage();
    private final Deque<List<Change>> unsynced = new ArrayDeque<>();
    private DiskImage visible = new DiskImage();
    private long writes;
    private Room room = Room.PLENTY;
    private BooleanSupplier fails = () -> false;
    private Consumer<Change> listener = change -> {};

    /** What reads see. */
    public DiskImage visible() {
        return visible;
    }

    /** What is sure to survive a crash. */
    public DiskImage durable() {
        return durable;
    }

    public long writes() {
        return writes;
    }

    public void setRoom(Room left) {
        room = left;
    }

    /** Makes the first so many of all {@link #writes} durable. */
    public void syncUpTo(long write) {
        while (writes - unsynced.size() < write) {
            unsynced.remove().forEach(durable::apply);
        }
    }

    /** Loses this many of the latest writes, but none that was synced. */
    public void crash(int lostWrites) {
        syncUpTo(writes - lostWrites);
        unsynced.clear();
        visible = durable.copy();
    }

    /** Alters the bytes of the key's current payload, if it has one. */
    public boolean corruptPayload(StoreId store, Key key) {
        syncUpTo(writes);
        PayloadId id =
                new PayloadId(store, key, visible.record(store, key).current().tag());
        durable.payloads.computeIfPresent(id, (same, payload) -> garbled(payload));
        return visible.payloads.computeIfPresent(id, (same, payload) -> garbled(payload)) != null;
    }

    /** Makes every read of the key's record fail until its store is dropped. */
    public void corruptRecord(StoreId store, Key key) {
        syncUpTo(writes);
        durable.corruptRecords.add(new RecordId(store, key));
        visible.corruptRecords.add(new RecordId(store, key));
    }

    static Payload garbled(Payload payload) {
        byte[] bytes = Arrays.copyOf(
                payload.bytes().array(), Math.max(1, payload.bytes().size()));
        bytes[0]++;
        return new Payload(Bytes.wrap(bytes), payload.crc32c());
    }

    int unsyncedWrites() {
        return unsynced.size();
    }

    void failWhen(BooleanSupplier condition) {
        fails = condition;
    }

    void beforeEachChange(Consumer<Change> newListener) {
        listener = newListener;
    }

    @Override
    public Map<GroupId, View> fences() {
        return visible.fences;
    }

    @Override
    public Map<StoreId, StoreTotals> totals() {
        return visible.totals;
    }

    @Override
    public long clock() {
        return visible.clock;
    }

    @Override
    public KeyRecord record(StoreId store, Key key) {
        read(store, key);
        return visible.record(store, key);
    }

    @Override
    public Payload payload(StoreId store, Key key, Tag tag) {
        mayFail();
        Payload payload = visible.payloads.get(new PayloadId(store, key, tag));
        Invariant.RECORDS_MATCH_PAYLOADS.check(payload != null, tag);
        return payload;
    }

    @Override
    public NavigableMap<Key, KeyRecord> scan(StoreId store, Key prefix, Key after, int limit) {
        NavigableMap<Key, KeyRecord> found = new TreeMap<>();
        for (Map.Entry<Key, KeyRecord> entry : visible.records(store).entrySet()) {
            Key key = entry.getKey();
            if (found.size() < limit && key.compareTo(after) > 0 && key.startsWith(prefix)) {
                read(store, key);
                found.put(key, entry.getValue());
            }
        }
        return found;
    }

    @Override
    public List<Chore> chores(long from, long until, int limit) {
        List<Chore> due = new ArrayList<>();
        for (Chore chore : visible.chores) {
            if (chore.at() > until || due.size() == limit) {
                break;
            }
            if (chore.at() >= from) {
                due.add(chore);
            }
        }
        return due;
    }

    @Override
    public void write(List<Change> changes) {
        mayFail();
        for (Change change : changes) {
            listener.accept(change);
            visible.apply(change);
        }
        unsynced.add(changes);
        writes++;
    }

    @Override
    public Room room() {
        return room;
    }

    private void read(StoreId store, Key key) {
        mayFail();
        if (!visible.corruptRecords.isEmpty() && visible.corruptRecords.contains(new RecordId(store, key))) {
            throw StorageException.corrupt("the test corrupted the record of " + key);
        }
    }

    private void mayFail() {
        if (fails.getAsBoolean()) {
            throw StorageException.failed("the test failed this disk");
        }
    }
}
