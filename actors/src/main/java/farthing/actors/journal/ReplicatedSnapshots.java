package farthing.actors.journal;

import farthing.protocols.data.Bytes;
import farthing.protocols.journal.JournalResult;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.persistence.SelectedSnapshot;
import org.apache.pekko.persistence.SnapshotMetadata;
import org.apache.pekko.persistence.SnapshotSelectionCriteria;
import org.apache.pekko.persistence.snapshot.japi.SnapshotStore;
import scala.concurrent.Future;
import scala.jdk.javaapi.FutureConverters;

/** The Pekko Persistence snapshot plugin. A stream has one snapshot, of {@link Bytes}, which replaces its earlier slots. */
public final class ReplicatedSnapshots extends SnapshotStore {
    private final JournalSetup setup = JournalSetup.of(context().system());

    @Override
    public Future<Optional<SelectedSnapshot>> doLoadAsync(String stream, SnapshotSelectionCriteria criteria) {
        return FutureConverters.asScala(setup.journal.readAfter(stream, 0).thenApply(result -> {
            if (!(result instanceof JournalResult.Contents contents)) {
                throw new JournalException(stream, result);
            }
            setup.recovering.put(stream, contents);
            return Optional.ofNullable(contents.snapshot())
                    .map(snapshot -> SelectedSnapshot.create(
                            new SnapshotMetadata(stream, snapshot.sequence(), 0), snapshot.bytes()));
        }));
    }

    @Override
    public Future<Void> doSaveAsync(SnapshotMetadata metadata, Object state) {
        return FutureConverters.asScala(setup.journal
                .saveSnapshot(metadata.persistenceId(), metadata.sequenceNr(), (Bytes) state)
                .thenAccept(result -> {
                    if (!(result instanceof JournalResult.SnapshotSaved)) {
                        throw new JournalException(metadata.persistenceId(), result);
                    }
                }));
    }

    /** Pekko asks for this after a failed save, but voters that took the snapshot have nothing else left. */
    @Override
    public Future<Void> doDeleteAsync(SnapshotMetadata metadata) {
        return FutureConverters.asScala(CompletableFuture.allOf());
    }

    @Override
    public Future<Void> doDeleteAsync(String stream, SnapshotSelectionCriteria criteria) {
        return FutureConverters.asScala(CompletableFuture.allOf());
    }
}
