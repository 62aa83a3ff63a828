package farthing.actors.node;

import farthing.actors.api.BucketAccess;
import farthing.actors.api.ObjectService;
import farthing.actors.api.TransferService;
import farthing.actors.membership.Membership;
import farthing.actors.proxy.ProxyActor;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Listed;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Version;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.actor.typed.ActorRef;

/** Finds a request's bucket in the catalog and hands the request to the proxy. */
final class NodeObjects implements ObjectService {
    /** Bounds a request that needed a fresh catalog as well as its quorums. */
    private static final long PATIENCE_MILLIS = 9_000;

    private interface Errand<T> {
        ProxyActor.Command in(Bucket bucket, CompletableFuture<Outcome<T>> result);
    }

    private final ClusterState state;
    private final Membership membership;
    private final ActorRef<ProxyActor.Command> proxy;

    NodeObjects(ClusterState state, Membership membership, ActorRef<ProxyActor.Command> proxy) {
        this.state = state;
        this.membership = membership;
        this.proxy = proxy;
    }

    @Override
    public CompletionStage<Outcome<Found>> get(BucketAccess access, Key key) {
        return run(access, false, (bucket, result) -> new ProxyActor.Read(bucket.groupOf(key), key, true, result));
    }

    @Override
    public CompletionStage<Outcome<Found>> head(BucketAccess access, Key key) {
        return run(access, false, (bucket, result) -> new ProxyActor.Read(bucket.groupOf(key), key, false, result));
    }

    @Override
    public CompletionStage<Outcome<Version>> put(BucketAccess access, Key key, ObjectInfo info, Bytes value) {
        return run(access, true, (bucket, result) -> new ProxyActor.Put(bucket.groupOf(key), key, info, value, result));
    }

    @Override
    public CompletionStage<Outcome<Version>> delete(BucketAccess access, Key key) {
        return run(access, true, (bucket, result) -> new ProxyActor.Delete(bucket.groupOf(key), key, result));
    }

    @Override
    public TransferService transfers() {
        throw new UnsupportedOperationException();
    }

    @Override
    public CompletionStage<Outcome<Listed>> list(BucketAccess access, Key prefix, Key after, int limit) {
        return run(access, false, (bucket, result) -> new ProxyActor.ListObjects(bucket, prefix, after, limit, result));
    }

    /** Only a fresh catalog can say that a bucket does not exist: it may be new, or deleted and made again. */
    private <T> CompletionStage<Outcome<T>> run(BucketAccess access, boolean writes, Errand<T> errand) {
        long deadline = Clock.now() + PATIENCE_MILLIS;
        Catalog catalog = state.catalog();
        Bucket bucket = catalog == null ? null : catalog.buckets().get(access.name());
        if (catalog == null || bucket == null || !access.allowed().test(catalog, bucket)) {
            return runAfresh(access, writes, errand, deadline);
        }
        return send(bucket, errand)
                .thenCompose(outcome ->
                        outcome instanceof Outcome.Failed<T> failed && failed.failure() == Failure.NO_BUCKET
                                ? runAfresh(access, writes, errand, deadline)
                                : CompletableFuture.completedFuture(outcome));
    }

    private <T> CompletionStage<Outcome<T>> runAfresh(
            BucketAccess access, boolean writes, Errand<T> errand, long deadline) {
        return membership
                .refresh()
                .thenCompose(fresh -> {
                    if (fresh.isEmpty() || Clock.now() >= deadline) {
                        return CompletableFuture.completedFuture(new Outcome.Failed<T>(Failure.NO_QUORUM, false, 0));
                    }
                    Bucket bucket = fresh.get().buckets().get(access.name());
                    return bucket == null || !access.allowed().test(fresh.get(), bucket)
                            ? CompletableFuture.<Outcome<T>>completedFuture(
                                    new Outcome.Failed<>(bucket == null ? Failure.NO_BUCKET : Failure.DENIED, false, 0))
                            : send(bucket, errand);
                })
                .toCompletableFuture()
                .completeOnTimeout(
                        new Outcome.Failed<>(Failure.NO_QUORUM, writes, 0),
                        deadline - Clock.now(),
                        TimeUnit.MILLISECONDS);
    }

    private <T> CompletableFuture<Outcome<T>> send(Bucket bucket, Errand<T> errand) {
        CompletableFuture<Outcome<T>> result = new CompletableFuture<>();
        proxy.tell(errand.in(bucket, result));
        return result;
    }
}
