package farthing.protocols.journal;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.StorageException;
import farthing.protocols.replica.Change;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A voter's disk in memory. It outlives the voters that are made on it, and fails when told to. */
public final class MemoryVoteStore implements VoteStore {
    private final NavigableMap<String, NavigableMap<Long, Slot>> streams = new TreeMap<>();
    private final Map<String, Snapshot> snapshots = new HashMap<>();
    private Standing standing;
    private BooleanSupplier fails = () -> false;
    private Consumer<List<Change>> listener = changes -> {};

    /** Asks before each access to a record whether it should throw. */
    public void failWhen(BooleanSupplier condition) {
        fails = condition;
    }

    public void afterEachWrite(Consumer<List<Change>> newListener) {
        listener = newListener;
    }

    /** Whether a snapshot covers the vote's slot, or the slot has this vote or a higher one. It never fails. */
    boolean covers(String stream, Vote vote) {
        Slot slot = slots(stream).get(vote.sequence());
        return trimmedUpTo(stream) >= vote.sequence()
                || (slot != null
                        && slot.vote() != null
                        && !vote.ballot().isAbove(slot.vote().ballot()));
    }

    @Override
    public Standing standing() {
        return standing;
    }

    @Override
    public Snapshot snapshot(String stream) {
        mayFail();
        return snapshots.get(stream);
    }

    @Override
    public long trimmedUpTo(String stream) {
        return snapshots.getOrDefault(stream, Snapshot.NONE).sequence();
    }

    @Override
    public Slot slot(String stream, long sequence) {
        mayFail();
        return slots(stream).get(sequence);
    }

    @Override
    public Slot slotAfter(String stream, long sequence) {
        Long next = slots(stream).higherKey(sequence);
        return next == null ? null : slot(stream, next);
    }

    @Override
    public String streamAfter(String stream) {
        return streams.higherKey(stream);
    }

    @Override
    public void write(List<Change> changes) {
        mayFail();
        for (Change change : changes) {
            if (change instanceof PutStanding put) {
                standing = put.standing();
            } else if (change instanceof PutSlot put) {
                assertThat(put.slot().sequence()).isGreaterThan(trimmedUpTo(put.stream()));
                writableSlots(put.stream()).put(put.slot().sequence(), put.slot());
            } else if (change instanceof PutSnapshot put) {
                assertThat(put.snapshot().sequence()).isGreaterThan(trimmedUpTo(put.stream()));
                snapshots.put(put.stream(), put.snapshot());
                writableSlots(put.stream())
                        .headMap(put.snapshot().sequence(), true)
                        .clear();
            }
        }
        listener.accept(changes);
    }

    private NavigableMap<Long, Slot> slots(String stream) {
        return streams.getOrDefault(stream, Collections.emptyNavigableMap());
    }

    private NavigableMap<Long, Slot> writableSlots(String stream) {
        return streams.computeIfAbsent(stream, name -> new TreeMap<>());
    }

    private void mayFail() {
        if (fails.getAsBoolean()) {
            throw StorageException.failed("the test failed this disk");
        }
    }
}
