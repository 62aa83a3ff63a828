package farthing.protocols.replica;

import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.register.Replicas;
import java.util.List;

/** Works through the keys that are due: repairs incomplete writes, and collects old fragments, unread copies and tombstones. */
final class Upkeep {
    private static final int MAX_CHORES_PER_TICK = 512;
    private static final int MAX_BACKOFF_REPAIR_DELAYS = 6;

    private final ReplicaStorage storage;
    private final Stores stores;
    private final Replica.Effects effects;
    private final RunningClock clock;
    private final long repairDelayMillis;
    private final long graceMillis;

    /** No chore is earlier than this, which spares the disk a walk over the deleted ones. */
    private long doneUntil;

    Upkeep(ReplicaStorage storage, Stores stores, Replica.Effects effects, RunningClock clock, UpkeepTimes times) {
        this.storage = storage;
        this.stores = stores;
        this.effects = effects;
        this.clock = clock;
        this.repairDelayMillis = times.repairDelay().toMillis();
        this.graceMillis = times.grace().toMillis();
    }

    long now() {
        return clock.millis();
    }

    /** Whatever happened by this time has outlived the grace period. */
    long graceStart() {
        return now() - graceMillis;
    }

    /** The record with its next chore. Replicas take turns, so that the first one's repair spares the others theirs. */
    KeyRecord scheduled(Seat seat, KeyRecord record) {
        if (record.needsRepair() || record.holdsOlderPayloads()) {
            long soon = now() + repairDelayMillis + seat.index() * repairDelayMillis / 2;
            boolean early = record.choreAt() != KeyRecord.NO_CHORE && record.choreAt() <= soon;
            return early ? record : record.withChoreAt(soon);
        }
        if (record.isSpare()) {
            return record.withChoreAt(Math.max(record.spareUntil(), now() + 1));
        }
        boolean purgeable = record.current().isTombstone() && !record.isEmpty();
        return record.withChoreAt(
                purgeable ? Math.max(record.changedAt() + graceMillis, now() + repairDelayMillis) : KeyRecord.NO_CHORE);
    }

    void run() {
        List<Chore> due = storage.chores(doneUntil, now(), MAX_CHORES_PER_TICK);
        for (Chore chore : due) {
            Seat seat = stores.seat(chore.store());
            KeyRecord record = seat == null ? KeyRecord.EMPTY : readOrReport(chore);
            if (seat == null || record.choreAt() != chore.at()) {
                storage.write(List.of(new Change.RemoveChore(chore)));
            } else {
                stores.replace(seat, chore.key(), record, tended(seat, chore.key(), record), null);
            }
        }
        doneUntil = due.size() < MAX_CHORES_PER_TICK
                ? now()
                : due.get(due.size() - 1).at();
    }

    private KeyRecord tended(Seat seat, Key key, KeyRecord before) {
        KeyRecord record = before.withoutOlderPayloads();
        if (record.needsRepair()) {
            if (seat.stable()) {
                effects.repair(
                        seat.store().group(),
                        key,
                        record.pending().isEmpty() ? record.marks().missing() : Replicas.EVERY);
            }
            long backoff = Math.min((now() - record.changedAt()) / 2, MAX_BACKOFF_REPAIR_DELAYS * repairDelayMillis);
            return record.withChoreAt(now() + Math.max(backoff, repairDelayMillis));
        }
        if (record.isSpare() && record.spareUntil() <= now()) {
            effects.dropped(seat.store(), key, record.current().tag());
            return scheduled(seat, record.withoutSpare(seat.index()));
        }
        // A tombstone is complete only once every replica has it, so no older value is left to come back.
        boolean purge = seat.stable() && record.current().isTombstone() && record.changedAt() <= graceStart();
        return purge ? KeyRecord.EMPTY : scheduled(seat, record);
    }

    private KeyRecord readOrReport(Chore chore) {
        try {
            return storage.record(chore.store(), chore.key());
        } catch (StorageException failure) {
            if (failure.kind() != StorageException.Kind.CORRUPT) {
                throw failure;
            }
            effects.failed(chore.store(), failure);
            return KeyRecord.EMPTY;
        }
    }
}
