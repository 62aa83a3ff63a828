package farthing.protocols.replica;

import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Tag;
import farthing.protocols.view.StoreId;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/** Slowly reads every record and payload, so that damage is found while other copies are still good. */
final class Scrubber {
    private static final int MAX_KEYS_PER_TICK = 256;
    private static final long MAX_BYTES_PER_TICK = 4 << 20;

    private final ReplicaStorage storage;
    private final Stores stores;
    private final Registers registers;
    private final Replica.Effects effects;
    private final long intervalMillis;
    private @Nullable StoreId store;
    private Key after = Key.EMPTY;
    private long nextPassAt;

    Scrubber(ReplicaStorage storage, Stores stores, Registers registers, Replica.Effects effects, UpkeepTimes times) {
        this.storage = storage;
        this.stores = stores;
        this.registers = registers;
        this.effects = effects;
        this.intervalMillis = times.scrubInterval().toMillis();
    }

    void run(long now) {
        if (store == null && now < nextPassAt) {
            return;
        }
        Seat seat = store == null ? null : stores.seat(store);
        if (seat == null || scrubSome(seat)) {
            store = stores.storeAfter(store);
            after = Key.EMPTY;
            nextPassAt = now + intervalMillis;
        }
    }

    /** Returns whether the store is done with. */
    private boolean scrubSome(Seat seat) {
        try {
            NavigableMap<Key, KeyRecord> records = storage.scan(seat.store(), Key.EMPTY, after, MAX_KEYS_PER_TICK);
            long bytes = 0;
            for (Map.Entry<Key, KeyRecord> entry : records.entrySet()) {
                if (bytes >= MAX_BYTES_PER_TICK) {
                    return false;
                }
                after = entry.getKey();
                Tag tag = entry.getValue().current().tag();
                Payload payload = entry.getValue().holdsCurrent() ? registers.readPayload(seat, after, tag) : null;
                bytes += payload == null ? 0 : payload.bytes().size();
            }
            return records.size() < MAX_KEYS_PER_TICK;
        } catch (StorageException failure) {
            effects.failed(seat.store(), failure);
            return true;
        }
    }
}
