package farthing.protocols.replica;

import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Hold;
import farthing.protocols.register.Marks;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.view.StoreId;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the commands for an eventual bucket's objects. A key's record is its line in the location table: the
 * highest version heard of, and marks that name its holders.
 */
final class Copies {
    private static final Answer ACK = new Answer.Ack();
    private static final Answer NO_VALUE = new Answer.Failed(StorageException.Kind.FAILED);

    /** Reads a payload that a record lists; null if it is damaged. */
    interface Payloads {
        @Nullable
        Payload read(Seat seat, Key key, Tag tag);
    }

    private final ReplicaStorage storage;
    private final Stores stores;
    private final Upkeep upkeep;
    private final Payloads payloads;

    Copies(ReplicaStorage storage, Stores stores, Upkeep upkeep, Payloads payloads) {
        this.storage = storage;
        this.stores = stores;
        this.upkeep = upkeep;
        this.payloads = payloads;
    }

    Answer execute(Seat seat, KeyRecord record, Command.OnCopy command) {
        Key key = command.key();
        Tag current = record.current().tag();
        if (command instanceof Command.Lookup lookup) {
            return lookUp(seat, record, lookup);
        } else if (command instanceof Command.Pin pin) {
            return current.isAbove(pin.version().tag()) ? ACK : pin(seat, record, pin);
        } else if (command instanceof Command.Share share) {
            return current.isAbove(share.version().tag()) ? ACK : share(seat, record, share);
        } else if (command instanceof Command.Release release
                && current.equals(release.tag())
                && record.holdsCurrent()) {
            save(seat, key, record, record.withSpareUntil(spareUntil(release.idleMillis())), null);
        } else if (command instanceof Command.Relocated news
                && current.equals(news.tag())
                && !record.marks().holders().isEmpty()) {
            save(seat, key, record, record.relocated(news.gained(), news.lost()), null);
        }
        return ACK;
    }

    private Answer lookUp(Seat seat, KeyRecord record, Command.Lookup lookup) {
        Key key = lookup.key();
        Version version = record.current();
        Hold hold = version.isTombstone() ? Hold.PINNED : Hold.NONE;
        Payload payload = null;
        if (record.holdsCurrent()) {
            boolean reading = lookup.depth() != Command.Lookup.Depth.VERSION;
            payload = reading ? payloads.read(seat, key, version.tag()) : null;
            boolean intact = !reading || payload != null;
            if (!record.isSpare()) {
                hold = intact ? Hold.PINNED : Hold.DAMAGED;
            } else if (intact) {
                hold = Hold.SPARE;
                touch(seat, key, record, lookup.idleMillis());
            } else {
                save(seat, key, record, record.withoutSpare(seat.index()), null);
            }
        }
        return new Answer.Copy(
                version,
                record.marks(),
                hold,
                storage.room() == ReplicaStorage.Room.PLENTY,
                lookup.depth() == Command.Lookup.Depth.VALUE ? payload : null);
    }

    private Answer pin(Seat seat, KeyRecord record, Command.Pin pin) {
        Version version = pin.version();
        boolean held = record.current().tag().equals(version.tag()) && record.holdsCurrent();
        Payload payload =
                pin.payload() != null || held ? pin.payload() : adopted(seat, pin.key(), version, pin.fromStore());
        if (payload != null && storage.room() == ReplicaStorage.Room.NONE) {
            return new Answer.Failed(StorageException.Kind.FULL);
        }
        if (payload == null ? !held && !version.isTombstone() : !payload.isIntact()) {
            return NO_VALUE;
        }
        KeyRecord after = taken(record, version, payload);
        boolean wasPinned = held && !record.isSpare();
        save(seat, pin.key(), record, wasPinned || version.isTombstone() ? after : after.pinned(), payload);
        return ACK;
    }

    private Answer share(Seat seat, KeyRecord record, Command.Share share) {
        Version version = share.version();
        boolean known = record.current().tag().equals(version.tag());
        boolean wanted = !(known && record.holdsCurrent()) && storage.room() == ReplicaStorage.Room.PLENTY;
        Payload offered = !wanted
                ? null
                : share.payload() != null ? share.payload() : adopted(seat, share.key(), version, share.fromStore());
        Payload payload = offered != null && offered.isIntact() ? offered : null;
        if (!known && share.holders().isEmpty()) {
            // Nothing says that it is durable, so it may replace the present version only as a pin does.
            if (payload != null) {
                save(seat, share.key(), record, taken(record, version, payload), payload);
            }
            return ACK;
        }
        KeyRecord after = taken(record, version, payload)
                .marked(new Marks(share.holders(), known ? Replicas.EVERY : Replicas.NONE), upkeep.now());
        save(
                seat,
                share.key(),
                record,
                payload == null ? after : after.withSpareUntil(spareUntil(share.idleMillis())),
                payload);
        return ACK;
    }

    /** A write every quarter of the idle time is enough to keep a copy that is being read. */
    private void touch(Seat seat, Key key, KeyRecord record, long idleMillis) {
        if (idleMillis > 0 && record.spareUntil() < upkeep.now() + idleMillis) {
            save(seat, key, record, record.withSpareUntil(spareUntil(idleMillis)), null);
        }
    }

    private long spareUntil(long idleMillis) {
        return upkeep.now() + idleMillis + idleMillis / 4 + 1;
    }

    private KeyRecord taken(KeyRecord record, Version version, @Nullable Payload payload) {
        return (payload == null ? record : record.withPayload(version, upkeep.now()))
                .finalized(version, 0, upkeep.now());
    }

    /** The value from this node's own copy in the store that a move is leaving. */
    private @Nullable Payload adopted(Seat seat, Key key, Version version, long store) {
        Seat old = store == Command.NO_STORE
                ? null
                : stores.seat(new StoreId(seat.store().group(), store));
        return old != null && storage.record(old.store(), key).held().contains(version.tag())
                ? payloads.read(old, key, version.tag())
                : null;
    }

    private void save(Seat seat, Key key, KeyRecord before, KeyRecord after, @Nullable Payload payload) {
        stores.replace(
                seat,
                key,
                before,
                upkeep.scheduled(seat, after),
                payload == null
                        ? null
                        : new Change.PutPayload(
                                seat.store(), key, after.current().tag(), payload));
    }
}
