package farthing.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.Body;
import farthing.actors.api.BucketAccess;
import farthing.actors.api.TransferException;
import farthing.actors.api.TransferService;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.Chunked;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.UploadId;
import farthing.protocols.register.Version;
import farthing.protocols.upload.Description;
import farthing.protocols.upload.Manifest;
import farthing.protocols.upload.OpenUpload;
import farthing.protocols.upload.OpenUploads;
import farthing.protocols.upload.OpenUploads.Position;
import farthing.protocols.upload.Part;
import farthing.protocols.upload.Parts;
import farthing.protocols.upload.Segment;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;

/** Large objects and uploads in memory. As in a real listing, finished uploads take up room in a stretch. */
final class FakeTransfers implements TransferService {
    private static final Comparator<Position> ORDER =
            Comparator.comparing(Position::key).thenComparing(position -> Objects.toString(position.id(), "~"));

    /** If set, an upload stops after its first piece, and a download before its last byte. */
    volatile Failure failure;

    /** Uploads end, and downloads send their last byte, only once this has. */
    volatile CompletableFuture<Boolean> gate = completedFuture(true);

    volatile ActorSystem<?> system;

    private final FakeObjects objects;
    private final AtomicLong ids = new AtomicLong();
    private final Map<Long, ByteString> segments = new ConcurrentHashMap<>();
    private final NavigableMap<Position, OpenUpload> uploads = new java.util.concurrent.ConcurrentSkipListMap<>(ORDER);
    private final Map<UploadId, NavigableMap<Integer, Part>> openParts = new ConcurrentHashMap<>();

    FakeTransfers(FakeObjects objects) {
        this.objects = objects;
    }

    @Override
    public CompletionStage<Outcome<ObjectInfo>> put(BucketAccess bucket, Key key, Body body) {
        return receive(1, body)
                .thenCompose(outcome -> outcome instanceof Outcome.Done<Part> done
                        ? publish(
                                bucket,
                                key,
                                new UploadId(0, 0),
                                List.of(done.value()),
                                done.value().description())
                        : failed(failure));
    }

    @Override
    public CompletionStage<Outcome<Source<ByteString, ?>>> read(
            BucketAccess bucket, Key key, Found found, long start, long end) {
        ByteString bytes = Manifest.decode(found.value()).segments().stream()
                .map(segment -> segments.get(segment.id()))
                .reduce(ByteString.emptyByteString(), ByteString::concat)
                .slice((int) start, (int) end);
        return done(Source.single(bytes.dropRight(1))
                .concatLazy(Source.lazyCompletionStage(() -> gate.thenApply(open -> {
                    if (failure != null) {
                        throw new TransferException(failure);
                    }
                    return bytes.takeRight(1);
                }))));
    }

    @Override
    public CompletionStage<Outcome<UploadId>> createUpload(BucketAccess bucket, Key key, Map<String, String> headers) {
        UploadId id = new UploadId(ids.incrementAndGet(), 0);
        uploads.put(new Position(key, id), new OpenUpload(key, id, headers));
        openParts.put(id, new TreeMap<>());
        return done(id);
    }

    @Override
    public CompletionStage<Outcome<OpenUpload>> findUpload(BucketAccess bucket, Key key, UploadId id) {
        return openParts.containsKey(id) ? done(uploads.get(new Position(key, id))) : failed(Failure.NO_UPLOAD);
    }

    @Override
    public CompletionStage<Outcome<Part>> putPart(BucketAccess bucket, OpenUpload upload, int number, Body body) {
        return receive(number, body).thenApply(outcome -> {
            if (outcome instanceof Outcome.Done<Part> done) {
                openParts.get(upload.id()).put(number, done.value());
            }
            return outcome;
        });
    }

    @Override
    public CompletionStage<Outcome<Parts>> listParts(BucketAccess bucket, Key key, UploadId id, int after, int limit) {
        if (!openParts.containsKey(id)) {
            return failed(Failure.NO_UPLOAD);
        }
        Collection<Part> rest = openParts.get(id).tailMap(after, false).values();
        return done(new Parts(
                uploads.get(new Position(key, id)), rest.stream().limit(limit).toList(), rest.size() > limit));
    }

    @Override
    public CompletionStage<Outcome<ObjectInfo>> complete(
            BucketAccess bucket, OpenUpload upload, List<Part> parts, Description description) {
        openParts.remove(upload.id());
        return publish(bucket, upload.key(), upload.id(), parts, description);
    }

    @Override
    public CompletionStage<Outcome<UploadId>> abort(BucketAccess bucket, Key key, UploadId id) {
        return openParts.remove(id) == null ? failed(Failure.NO_UPLOAD) : done(id);
    }

    @Override
    public CompletionStage<Outcome<OpenUploads>> listUploads(
            BucketAccess bucket, Key prefix, Position after, int limit) {
        int room = Math.min(limit, objects.maxStretchKeys);
        List<Position> next = uploads.tailMap(after, false).keySet().stream()
                .filter(position -> position.key().startsWith(prefix))
                .limit(room)
                .toList();
        return done(new OpenUploads(
                next.stream()
                        .filter(position -> openParts.containsKey(position.id()))
                        .map(uploads::get)
                        .toList(),
                next.size() == room ? next.get(room - 1) : null));
    }

    private CompletionStage<Outcome<Part>> receive(int number, Body body) {
        if (failure != null) {
            return body.bytes().runWith(Sink.head(), system).thenCompose(first -> failed(failure));
        }
        return body.bytes()
                .runFold(ByteString.emptyByteString(), ByteString::concat, system)
                .thenCombine(gate, (bytes, open) -> bytes)
                .thenCompose(bytes -> {
                    Segment segment = new Segment(ids.incrementAndGet(), bytes.size());
                    segments.put(segment.id(), bytes);
                    return done(new Part(number, segment, body.description().get()));
                });
    }

    private CompletionStage<Outcome<ObjectInfo>> publish(
            BucketAccess bucket, Key key, UploadId id, List<Part> parts, Description described) {
        Manifest manifest = new Manifest(parts.stream().map(Part::segment).toList());
        Bytes value = manifest.encode();
        ObjectInfo info = new ObjectInfo(
                value.size(),
                value.crc32c(),
                described.etag(),
                described.modifiedMillis(),
                described.headers(),
                new Chunked(id, manifest.size()));
        return objects.put(bucket, key, info, value)
                .thenCompose(outcome ->
                        outcome instanceof Outcome.Failed<Version> refused ? failed(refused.failure()) : done(info));
    }

    private static <T> CompletionStage<Outcome<T>> done(T value) {
        return completedFuture(new Outcome.Done<>(value, FakeObjects.ROUNDS));
    }

    private static <T> CompletionStage<Outcome<T>> failed(Failure failure) {
        return completedFuture(new Outcome.Failed<>(failure, false, FakeObjects.ROUNDS));
    }
}
