package farthing.actors.transfer;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.Body;
import farthing.actors.api.BucketAccess;
import farthing.actors.api.ObjectService;
import farthing.actors.api.TransferException;
import farthing.actors.api.TransferService;
import farthing.actors.cache.Caches;
import farthing.actors.popularity.Popularity;
import farthing.actors.proxy.ProxyActor;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.SharedMeter;
import farthing.protocols.cache.Item;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.node.Peers;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Manner;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.UploadId;
import farthing.protocols.register.Version;
import farthing.protocols.replication.Destinations;
import farthing.protocols.upload.Description;
import farthing.protocols.upload.Manifest;
import farthing.protocols.upload.OpenUpload;
import farthing.protocols.upload.OpenUploads;
import farthing.protocols.upload.Part;
import farthing.protocols.upload.Parts;
import farthing.protocols.upload.Task;
import farthing.protocols.upload.Upload;
import farthing.protocols.upload.Uploads;
import farthing.protocols.view.Reach;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;

/** Carries out the steps of large uploads and downloads at the node's proxy. */
public final class Transfers implements TransferService {
    private static final SecureRandom SEGMENT_IDS = new SecureRandom();

    /** Any site may take part in a multipart upload, so even in an eventual bucket its records need majorities. */
    private static final Manner MULTIPART = new Manner(Reach.MAJORITY, Destinations.NEAREST);

    private final Conveyor conveyor;
    private final Popularity popularity;
    private final Caches caches;
    private final WholeWrites wholeWrites;
    private final SharedMeter meter;
    private final BucketFinder buckets;

    public Transfers(
            ActorSystem<?> system,
            ActorRef<ProxyActor.Command> proxy,
            Peers peers,
            BucketFinder buckets,
            ClusterState state,
            Popularity popularity,
            Caches caches) {
        this.conveyor = new Conveyor(system, proxy, peers, new Capacity(), state);
        this.popularity = popularity;
        this.caches = caches;
        this.wholeWrites = new WholeWrites(proxy, popularity, caches);
        this.meter = state.meter();
        this.buckets = buckets;
    }

    @Override
    public CompletionStage<Outcome<ObjectInfo>> put(BucketAccess access, Key key, Body body) {
        return admitted(access, (transfer, found) -> {
            meter.served(found.id(), true, 0, OptionalDouble.empty());
            boolean whole = found.policy().isVolatile();
            Chunker chunker = new Chunker(whole ? Item.MAX_BYTES : ObjectService.MAX_VALUE_BYTES);
            Manner manner = new Manner(Reach.HOME, popularity.destinations(found, key, body.headers()));
            Supplier<CompletionStage<Transfer.Place>> begin = () -> whole
                    ? CompletableFuture.failedFuture(new TransferException(Failure.NOT_CACHEABLE))
                    : transfer.step(buckets.run(
                            access,
                            false,
                            bucket -> conveyor.ask(
                                    bucket,
                                    manner,
                                    uploads -> uploads.begin(key, System.currentTimeMillis())
                                            .map(upload -> new Transfer.Place(bucket, manner, upload)))));
            return transfer.write(body.bytes(), chunker, 0, begin).thenCompose(segment -> {
                Description description = body.description().get();
                Optional<Bytes> small = chunker.heldBack();
                small.ifPresent(value -> meter.streamed(found.id(), true, value.size()));
                return small.map(value -> transfer.step(putSmall(access, key, value, description))
                                .thenApply(version -> requireNonNull(version.info())))
                        .orElseGet(() ->
                                transfer.finish((uploads, upload) -> uploads.commit(upload, segment, description)));
            });
        });
    }

    @Override
    public CompletionStage<Outcome<Source<ByteString, ?>>> read(
            BucketAccess access, Key key, Found found, long start, long end) {
        Bytes value = requireNonNull(found.value());
        UploadId id = found.version().upload();
        if (id == null || start == end) {
            ByteString bytes = id == null
                    ? ByteString.fromArrayUnsafe(value.array(), (int) start, (int) (end - start))
                    : ByteString.emptyByteString();
            return completedFuture(new Outcome.Done<>(Source.single(bytes), 0));
        }
        return admitted(
                access,
                (transfer, bucket) -> bucket.policy().isVolatile()
                        ? transfer.step(completedFuture(caches.buckets().stream(id, start, end)))
                        : transfer.read(
                                new Transfer.Place(bucket, Manner.LOCAL, new Upload(key, id)),
                                Manifest.decode(value).slices(start, end),
                                caches.copies().chunks(bucket, access.tenant(), found)));
    }

    @Override
    public CompletionStage<Outcome<UploadId>> createUpload(BucketAccess access, Key key, Map<String, String> headers) {
        return run(
                access,
                true,
                uploads -> uploads.beginMultipart(key, System.currentTimeMillis(), headers)
                        .map(Upload::id));
    }

    @Override
    public CompletionStage<Outcome<OpenUpload>> findUpload(BucketAccess access, Key key, UploadId id) {
        return run(access, false, uploads -> uploads.find(new Upload(key, id)));
    }

    @Override
    public CompletionStage<Outcome<Part>> putPart(BucketAccess access, OpenUpload open, int number, Body body) {
        return admitted(access, (transfer, bucket) -> {
            meter.served(bucket.id(), true, 0, OptionalDouble.empty());
            Transfer.Place place =
                    new Transfer.Place(bucket, mannerOf(bucket, open), new Upload(open.key(), open.id()));
            return transfer.write(body.bytes(), new Chunker(-1), SEGMENT_IDS.nextLong(), () -> completedFuture(place))
                    .thenCompose(segment -> {
                        Part part = new Part(number, segment, body.description().get());
                        return transfer.step(
                                conveyor.ask(bucket, MULTIPART, uploads -> uploads.addPart(place.upload(), part)));
                    });
        });
    }

    @Override
    public CompletionStage<Outcome<Parts>> listParts(BucketAccess access, Key key, UploadId id, int after, int limit) {
        return run(access, false, uploads -> uploads.parts(new Upload(key, id), after, limit));
    }

    @Override
    public CompletionStage<Outcome<ObjectInfo>> complete(
            BucketAccess access, OpenUpload open, List<Part> parts, Description description) {
        return run(
                access,
                true,
                bucket -> mannerOf(bucket, open),
                uploads -> uploads.complete(new Upload(open.key(), open.id()), parts, description));
    }

    @Override
    public CompletionStage<Outcome<UploadId>> abort(BucketAccess access, Key key, UploadId id) {
        return run(access, true, uploads -> uploads.abort(new Upload(key, id)));
    }

    @Override
    public CompletionStage<Outcome<OpenUploads>> listUploads(
            BucketAccess access, Key prefix, OpenUploads.Position after, int limit) {
        return run(access, false, uploads -> uploads.list(prefix, after, limit));
    }

    /** Refuses what it can before a byte of the body is asked for. */
    private <T> CompletionStage<Outcome<T>> admitted(
            BucketAccess access, BiFunction<Transfer, Bucket, CompletionStage<T>> work) {
        if (conveyor.capacity().isFull()) {
            return completedFuture(new Outcome.Failed<>(Failure.BUSY, false, 0));
        }
        Transfer transfer = new Transfer(conveyor);
        return transfer.outcomeOf(transfer.step(
                        buckets.<Bucket>run(access, false, bucket -> completedFuture(new Outcome.Done<>(bucket, 0))))
                .thenCompose(bucket -> work.apply(transfer, bucket)));
    }

    private CompletionStage<Outcome<Version>> putSmall(
            BucketAccess access, Key key, Bytes value, Description description) {
        ObjectInfo info = ObjectInfo.of(value, description.etag(), description.modifiedMillis(), description.headers());
        long began = System.nanoTime();
        return buckets.run(
                access,
                true,
                bucket -> wholeWrites
                        .put(bucket, access.tenant(), key, info, value)
                        .whenComplete((outcome, never) -> {
                            if (outcome instanceof Outcome.Done<?>) {
                                conveyor.state()
                                        .monitor()
                                        .served(
                                                bucket,
                                                access.tenant(),
                                                key,
                                                true,
                                                value.size(),
                                                (System.nanoTime() - began) / 1e6);
                            }
                        }));
    }

    private <T> CompletionStage<Outcome<T>> run(BucketAccess access, boolean writes, Function<Uploads, Task<T>> work) {
        return run(access, writes, bucket -> MULTIPART, work);
    }

    private Manner mannerOf(Bucket bucket, OpenUpload open) {
        return new Manner(MULTIPART.reach(), popularity.destinations(bucket, open.key(), open.headers()));
    }

    private <T> CompletionStage<Outcome<T>> run(
            BucketAccess access, boolean writes, Function<Bucket, Manner> manner, Function<Uploads, Task<T>> work) {
        return buckets.run(access, writes, bucket -> {
            if (writes && bucket.policy().isVolatile()) {
                return completedFuture(new Outcome.Failed<>(Failure.NOT_CACHEABLE, false, 0));
            }
            meter.served(bucket.id(), writes, 0, OptionalDouble.empty());
            return conveyor.ask(bucket, manner.apply(bucket), work);
        });
    }
}
