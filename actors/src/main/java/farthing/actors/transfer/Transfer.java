package farthing.actors.transfer;

import farthing.actors.api.TransferException;
import farthing.actors.cache.CachedCopies;
import farthing.actors.proxy.ProxyActor;
import farthing.actors.runtime.Stages;
import farthing.protocols.directory.Bucket;
import farthing.protocols.proxy.Manner;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.upload.Manifest;
import farthing.protocols.upload.Segment;
import farthing.protocols.upload.Task;
import farthing.protocols.upload.Upload;
import farthing.protocols.upload.Uploads;
import java.time.Duration;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.pekko.japi.Pair;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;

/** One request's streaming of chunks: its share of the node's capacity, its lease, and the rounds it has waited for. */
final class Transfer {
    /** An upload in the one bucket that it began in, whatever becomes of that bucket's name. */
    record Place(Bucket bucket, Manner manner, Upload upload) {}

    private final Conveyor conveyor;
    private final Capacity capacity;
    private final CompletableFuture<Place> place = new CompletableFuture<>();
    private final AtomicInteger stepRounds = new AtomicInteger();

    /** Chunks overlap, so only the slowest counts. */
    private final AtomicInteger chunkRounds = new AtomicInteger();

    Transfer(Conveyor conveyor) {
        this.conveyor = conveyor;
        this.capacity = conveyor.capacity();
        capacity.transferBegan();
    }

    <T> CompletionStage<T> step(CompletionStage<Outcome<T>> stage) {
        return stage.thenApply(outcome -> {
            stepRounds.addAndGet(outcome.rounds());
            return valueOf(outcome);
        });
    }

    /** Ends the transfer with its last step. A failure of the body itself stays an exception. */
    <T> CompletionStage<Outcome<T>> outcomeOf(CompletionStage<T> last) {
        return last.handle((value, thrown) -> {
            capacity.transferEnded();
            place.thenAccept(known -> lease(known, false)).exceptionally(neverBegun -> null);
            int rounds = stepRounds.get() + chunkRounds.get();
            Throwable cause = thrown == null ? null : Stages.causeOf(thrown);
            if (cause instanceof TransferException failed) {
                return new Outcome.Failed<>(failed.failure(), failed.mayApply(), rounds);
            } else if (cause != null) {
                throw new CompletionException(cause);
            }
            return new Outcome.Done<>(value, rounds);
        });
    }

    /** Stores a body as one segment. The upload is begun when the chunker gives up its first chunk. */
    CompletionStage<Segment> write(
            Source<ByteString, ?> body, Chunker chunker, long segment, Supplier<CompletionStage<Place>> begin) {
        return body.statefulMap(
                        () -> chunker,
                        (same, piece) -> Pair.create(same, chunker.add(piece)),
                        same -> Optional.of(chunker.finish()))
                .mapConcat(chunks -> chunks)
                .mapAsync(
                        1,
                        chunk -> (chunk.index() == 0 ? begin.get().thenApply(this::settleIn) : place)
                                .thenCompose(known -> inTurn(
                                        known,
                                        true,
                                        chunk.bytes().size(),
                                        uploads -> uploads.putChunk(
                                                known.upload(), segment, chunk.index(), chunk.bytes()))))
                .mapAsyncUnordered(Capacity.WINDOW_CHUNKS, storing -> storing)
                .runWith(Sink.ignore(), conveyor.system())
                .thenApply(done -> new Segment(segment, chunker.size()));
    }

    /** Takes the last step of an upload that {@link #write} has begun. */
    <T> CompletionStage<T> finish(BiFunction<Uploads, Upload, Task<T>> work) {
        return place.thenCompose(known ->
                step(conveyor.ask(known.bucket(), known.manner(), uploads -> work.apply(uploads, known.upload()))));
    }

    /** Reads the first slice now, so that a failure can still be told with a status. */
    CompletionStage<Source<ByteString, ?>> read(
            Place from, Iterator<Manifest.Slice> slices, CachedCopies.Chunks cache) {
        int readAhead = capacity.readAheadChunks();
        return read(from, slices.next(), cache)
                .thenApply(first -> !slices.hasNext()
                        ? Source.single(first)
                        : Source.fromIterator(() -> slices)
                                .mapAsync(readAhead, slice -> read(from, slice, cache))
                                .prepend(Source.single(first))
                                .watchTermination((unused, ended) -> {
                                    // The request's own share has ended with its answer, and the stream may never be
                                    // run.
                                    capacity.transferBegan();
                                    lease(from, true);
                                    return ended.whenComplete((done, failure) -> {
                                        capacity.transferEnded();
                                        lease(from, false);
                                    });
                                }));
    }

    private CompletionStage<ByteString> read(Place from, Manifest.Slice slice, CachedCopies.Chunks cache) {
        return cache.get(
                        from.upload().chunk(slice.segment(), slice.chunk()),
                        () -> inTurn(from, false, slice.chunkSize(), uploads -> uploads.getChunk(from.upload(), slice))
                                .thenCompose(reading -> reading))
                .thenApply(
                        bytes -> ByteString.fromArrayUnsafe(bytes.array(), slice.start(), slice.end() - slice.start()));
    }

    private Place settleIn(Place begun) {
        lease(begun, true);
        place.complete(begun);
        return begun;
    }

    private <T> CompletionStage<CompletionStage<T>> inTurn(
            Place at, boolean writes, int bytes, Function<Uploads, Task<T>> work) {
        conveyor.state().meter().streamed(at.bucket().id(), writes, bytes);
        conveyor.state().monitor().streamed(at.bucket(), writes, bytes);
        Duration farthest = at.bucket().groups().get(0).target().nodes().stream()
                .map(conveyor.peers()::roundTrip)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        return capacity.inTurn(
                at.bucket().id(),
                farthest,
                () -> conveyor.ask(at.bucket(), at.manner(), work).thenApply(outcome -> {
                    chunkRounds.accumulateAndGet(outcome.rounds(), Math::max);
                    return valueOf(outcome);
                }));
    }

    private void lease(Place at, boolean held) {
        conveyor.proxy().tell(new ProxyActor.Lease(at.bucket(), at.upload(), held));
    }

    private static <T> T valueOf(Outcome<T> outcome) {
        if (outcome instanceof Outcome.Failed<T> failed) {
            throw new TransferException(failed.failure(), failed.mayApply());
        }
        return ((Outcome.Done<T>) outcome).value();
    }
}
