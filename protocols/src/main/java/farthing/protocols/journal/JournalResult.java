package farthing.protocols.journal;

import farthing.protocols.node.NodeId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How an operation of a {@link JournalClient} ended. */
public sealed interface JournalResult {
    sealed interface OfAppend extends JournalResult {}

    sealed interface OfRead extends JournalResult {}

    sealed interface OfSnapshot extends JournalResult {}

    sealed interface OfReplace extends JournalResult {}

    sealed interface OfConfirm extends JournalResult {}

    /** The outcome is unknown: a change may have taken effect, or may yet. */
    record Unavailable(String reason) implements OfAppend, OfRead, OfSnapshot, OfReplace, OfConfirm {}

    record Written() implements OfAppend {}

    /** Another value has or had the slot, and this append will never take effect. */
    record Taken() implements OfAppend {}

    /**
     * A stream as it stands.
     *
     * @param entries those after the snapshot, in order
     * @param highest the sequence number of the last entry, else of the snapshot, else 0
     */
    record Contents(@Nullable Snapshot snapshot, List<JournalEntry> entries, long highest) implements OfRead {}

    /** A majority holds this snapshot or a later one. */
    record SnapshotSaved() implements OfSnapshot {}

    /** The nodes asked for are the voters now. They may still be copying. */
    record Replaced(Voters voters) implements OfReplace {}

    /** The set that was to be replaced has another successor, and these are the newest voters known. */
    record Superseded(Voters voters) implements OfReplace {}

    /** Every voter is open, so nothing needs the disks of earlier ones. */
    record AllOpen(Voters voters) implements OfConfirm {}

    /** Nothing needs the disks of earlier voters, but fewer failures are tolerated until {@code missing} open too. */
    record MajorityOpen(Voters voters, List<NodeId> missing) implements OfConfirm {}
}
