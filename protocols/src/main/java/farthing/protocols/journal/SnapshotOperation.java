package farthing.protocols.journal;

import farthing.protocols.journal.JournalMessage.SaveSnapshot;
import farthing.protocols.journal.JournalResult.OfSnapshot;
import farthing.protocols.journal.JournalResult.SnapshotSaved;
import farthing.protocols.journal.JournalResult.Unavailable;
import java.util.function.Consumer;

/**
 * Stores a snapshot at a majority. One round is enough: a voter trims in the write that stores the snapshot, so any
 * majority offers either a slot's votes or a snapshot that covers it.
 */
final class SnapshotOperation extends Operation<OfSnapshot> {
    private final String stream;
    private final Snapshot snapshot;

    SnapshotOperation(
            ClientState client, String stream, Snapshot snapshot, long nowMillis, Consumer<OfSnapshot> callback) {
        super(client, nowMillis, callback);
        this.stream = stream;
        this.snapshot = snapshot;
    }

    @Override
    void begin(long nowMillis) {
        askMajority(
                client.voters(),
                ticket -> new SaveSnapshot(ticket, client.lineage(), stream, snapshot),
                savedMillis -> finish(new SnapshotSaved()),
                nowMillis);
    }

    @Override
    OfSnapshot unavailable(Unavailable unavailable) {
        return unavailable;
    }
}
