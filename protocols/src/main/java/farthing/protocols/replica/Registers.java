package farthing.protocols.replica;

import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.view.StoreId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries out the commands of ABD and CAS that the fence has let through. */
final class Registers {
    /** Lets a CAS reader finish on the version it chose while this many newer ones are finalized. */
    private static final int OLDER_FRAGMENTS_KEPT = 8;

    private static final int MAX_PENDING_FRAGMENTS = 1_024;
    private static final int MAX_PAGE_KEYS = 1_000;
    private static final Answer ACK = new Answer.Ack();

    private final ReplicaStorage storage;
    private final Stores stores;
    private final Upkeep upkeep;
    private final Replica.Effects effects;
    private final Copies copies;

    Registers(ReplicaStorage storage, Stores stores, Upkeep upkeep, Replica.Effects effects) {
        this.storage = storage;
        this.stores = stores;
        this.upkeep = upkeep;
        this.effects = effects;
        this.copies = new Copies(storage, stores, upkeep, this::readPayload);
    }

    Answer execute(Seat seat, Command command) {
        if (command instanceof Command.ListKeys list) {
            return page(seat.store(), list);
        }
        if (command instanceof Command.RaiseFloor raise) {
            stores.raiseFloor(seat.store(), raise.floor());
            return ACK;
        }
        Key key = ((Command.OnKey) command).key();
        KeyRecord record = storage.record(seat.store(), key);
        if (command instanceof Command.OnCopy onCopy) {
            return copies.execute(seat, record, onCopy);
        } else if (command instanceof Command.Query query) {
            return held(
                    seat,
                    key,
                    record,
                    query.wantPayload() && !query.have().equals(record.current().tag()));
        } else if (command instanceof Command.QueryCounter) {
            long counter = Math.max(
                    record.highestCounter(), stores.totals(seat.store()).floor());
            return new Answer.Counter(
                    counter,
                    storage.room() == ReplicaStorage.Room.PLENTY || key.isBookkeeping(),
                    record.current().upload());
        } else if (command instanceof Command.Store store) {
            return keep(seat, key, record, store.version(), store.payload(), true);
        } else if (command instanceof Command.Prewrite prewrite) {
            return keep(seat, key, record, prewrite.version(), prewrite.payload(), false);
        } else if (command instanceof Command.Finalize finalize) {
            return keep(seat, key, record, finalize.version(), null, true);
        } else if (command instanceof Command.Fetch fetch) {
            return fetch(seat, record, fetch);
        } else if (command instanceof Command.Settle settle) {
            save(seat, key, record, settled(seat, record, settle), null);
        } else if (command instanceof Command.DropOrphans drop) {
            save(seat, key, record, record.withoutOrphans(drop.above(), upkeep.graceStart()), null);
        }
        return ACK;
    }

    /** The payload of a tag that the record lists, or null if it is damaged, in which case a repair is asked for. */
    @Nullable
    Payload readPayload(Seat seat, Key key, Tag tag) {
        try {
            Payload payload = storage.payload(seat.store(), key, tag);
            if (payload.isIntact()) {
                return payload;
            }
        } catch (StorageException failure) {
            if (failure.kind() != StorageException.Kind.CORRUPT) {
                throw failure;
            }
        }
        effects.repair(seat.store().group(), key, Replicas.NONE.with(seat.index()));
        return null;
    }

    private Answer keep(
            Seat seat, Key key, KeyRecord record, Version version, @Nullable Payload payload, boolean finalizing) {
        if (record.current().tag().isAbove(version.tag())) {
            return ACK;
        }
        KeyRecord after = record;
        Change.PutPayload put = null;
        if (payload != null) {
            if (storage.room() == ReplicaStorage.Room.NONE && !key.isBookkeeping()) {
                return new Answer.Failed(StorageException.Kind.FULL);
            }
            if (!payload.isIntact() || (!finalizing && record.pending().size() >= MAX_PENDING_FRAGMENTS)) {
                return new Answer.Failed(StorageException.Kind.FAILED);
            }
            after = after.withPayload(version, upkeep.now());
            put = new Change.PutPayload(seat.store(), key, version.tag(), payload);
        }
        save(seat, key, record, finalizing ? finalized(seat, after, version) : after, put);
        return ACK;
    }

    private Answer fetch(Seat seat, KeyRecord before, Command.Fetch fetch) {
        KeyRecord record = before;
        if (fetch.finalizing()) {
            record = finalized(seat, before, fetch.version());
            save(seat, fetch.key(), before, record, null);
        }
        Tag tag = fetch.version().tag();
        Payload payload = record.payloadTags().contains(tag) ? readPayload(seat, fetch.key(), tag) : null;
        return payload == null && record.current().tag().isAbove(tag)
                ? held(seat, fetch.key(), record, true)
                : new Answer.Fetched(payload);
    }

    /** Only a finalized tag is ever settled, so the news also finalizes a fragment that is waiting for it. */
    private KeyRecord settled(Seat seat, KeyRecord record, Command.Settle settle) {
        KeyRecord after = record;
        for (KeyRecord.Pending waiting : record.pending()) {
            if (waiting.version().tag().equals(settle.tag())) {
                after = finalized(seat, record, waiting.version());
            }
        }
        return !after.current().isNone() && after.current().tag().equals(settle.tag())
                ? after.marked(settle.marks(), upkeep.now())
                : after;
    }

    private KeyRecord finalized(Seat seat, KeyRecord record, Version version) {
        return record.finalized(version, seat.coded() ? OLDER_FRAGMENTS_KEPT : 0, upkeep.now());
    }

    private void save(Seat seat, Key key, KeyRecord before, KeyRecord after, Change.@Nullable PutPayload payload) {
        stores.replace(seat, key, before, upkeep.scheduled(seat, after), payload);
    }

    private Answer.Held held(Seat seat, Key key, KeyRecord record, boolean withPayload) {
        Answer.Held bare = described(record);
        if (!withPayload || !bare.hasPayload()) {
            return bare;
        }
        Payload payload = readPayload(seat, key, record.current().tag());
        return new Answer.Held(record.current(), record.marks(), payload != null, payload);
    }

    private Answer page(StoreId store, Command.ListKeys list) {
        int limit = Math.min(list.limit(), MAX_PAGE_KEYS);
        List<Answer.Row> rows = new ArrayList<>();
        storage.scan(store, list.prefix(), list.after(), limit + 1)
                .forEach((key, record) -> rows.add(new Answer.Row(key, described(record))));
        rows.removeIf(row -> !list.withInternal() && row.key().isInternal());
        boolean truncated = rows.size() > limit;
        StoreTotals totals = stores.totals(store);
        return new Answer.Page(
                List.copyOf(truncated ? rows.subList(0, limit) : rows), truncated, totals.floor(), totals.keys());
    }

    private static Answer.Held described(KeyRecord record) {
        return new Answer.Held(record.current(), record.marks(), record.holdsCurrent(), null);
    }
}
