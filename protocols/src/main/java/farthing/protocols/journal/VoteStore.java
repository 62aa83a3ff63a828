package farthing.protocols.journal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A voter's disk. Any method may throw {@link farthing.protocols.data.StorageException}; null means that a record is
 * known to be absent, never that it could not be read.
 */
public interface VoteStore {
    /** One part of an atomic write. */
    sealed interface Change {}

    record PutStanding(Standing standing) implements Change {}

    /** The slot is above the stream's snapshot. */
    record PutSlot(String stream, Slot slot) implements Change {}

    /** Replaces an earlier snapshot and deletes the slots that this one covers. It precedes the stream's slots. */
    record PutSnapshot(String stream, Snapshot snapshot) implements Change {}

    @Nullable
    Standing standing();

    @Nullable
    Snapshot snapshot(String stream);

    /** The sequence number of the stream's snapshot, or 0, without reading the snapshot. */
    long trimmedUpTo(String stream);

    @Nullable
    Slot slot(String stream, long sequence);

    /** The stream's first slot above {@code sequence}. */
    @Nullable
    Slot slotAfter(String stream, long sequence);

    /** The next stream, in the order of strings, that has a slot or a snapshot. */
    @Nullable
    String streamAfter(String stream);

    /** Makes all the changes or none, and returns once they are durable. No two change the same record. */
    void write(List<Change> changes);
}
