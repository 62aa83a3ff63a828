package farthing.actors.journal;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.Bytes;
import farthing.protocols.journal.JournalResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.apache.pekko.persistence.AtomicWrite;
import org.apache.pekko.persistence.PersistentRepr;
import org.apache.pekko.persistence.journal.japi.AsyncWriteJournal;
import scala.concurrent.Future;
import scala.jdk.javaapi.FutureConverters;

/**
 * The Pekko Persistence journal plugin. Each event is one write-once slot, so of two live copies of an actor only one
 * can persist. Events must be {@link Bytes} in an explicit format, and are written one at a time.
 */
public final class ReplicatedJournal extends AsyncWriteJournal {
    private final JournalSetup setup = JournalSetup.of(context().system());

    @Override
    public Future<Iterable<Optional<Exception>>> doAsyncWriteMessages(Iterable<AtomicWrite> writes) {
        CompletionStage<List<Optional<Exception>>> done = CompletableFuture.completedFuture(new ArrayList<>());
        for (AtomicWrite write : writes) {
            done = done.thenCompose(results -> write(write).thenApply(rejection -> {
                results.add(rejection);
                return results;
            }));
        }
        return FutureConverters.asScala(done.thenApply(results -> results));
    }

    @Override
    public Future<Long> doAsyncReadHighestSequenceNr(String stream, long from) {
        return FutureConverters.asScala(
                CompletableFuture.completedFuture(stream).thenApply(this::highest));
    }

    @Override
    public Future<Void> doAsyncReplayMessages(
            String stream, long from, long to, long max, Consumer<PersistentRepr> replay) {
        return FutureConverters.asScala(CompletableFuture.completedFuture(stream)
                .thenAccept(name -> requireNonNull(setup.recovering.remove(name)).entries().stream()
                        .filter(entry -> entry.sequence() >= from && entry.sequence() <= to)
                        .limit(max)
                        .map(entry -> PersistentRepr.apply(entry.bytes(), entry.sequence(), name, "", false, null, ""))
                        .forEach(replay)));
    }

    /** Saving a snapshot has trimmed the slots already. */
    @Override
    public Future<Void> doAsyncDeleteMessagesTo(String stream, long to) {
        return FutureConverters.asScala(CompletableFuture.allOf());
    }

    private long highest(String stream) {
        JournalResult.Contents contents =
                requireNonNull(setup.recovering.get(stream), "recovery must load the snapshot first");
        if (contents.entries().isEmpty()) {
            setup.recovering.remove(stream);
        }
        return contents.highest();
    }

    private CompletionStage<Optional<Exception>> write(AtomicWrite write) {
        if (write.size() != 1 || !(write.payload().head().payload() instanceof Bytes event)) {
            return CompletableFuture.completedFuture(Optional.of(
                    new UnsupportedOperationException("the journal takes one event of type Bytes at a time")));
        }
        return setup.journal
                .append(write.persistenceId(), write.lowestSequenceNr(), event)
                .thenApply(result -> {
                    if (result instanceof JournalResult.Written) {
                        return Optional.empty();
                    }
                    throw new JournalException(write.persistenceId(), result);
                });
    }
}
