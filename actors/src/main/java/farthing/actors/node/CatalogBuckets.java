package farthing.actors.node;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.BucketAccess;
import farthing.actors.membership.Membership;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.transfer.BucketFinder;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Outcome;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** Finds a request's bucket in the catalog. */
final class CatalogBuckets implements BucketFinder {
    /** Bounds a request that needed a fresh catalog as well as its quorums. */
    private static final long PATIENCE_MILLIS = 9_000;

    private final ClusterState state;
    private final Membership membership;

    CatalogBuckets(ClusterState state, Membership membership) {
        this.state = state;
        this.membership = membership;
    }

    /** Only a fresh catalog can refuse: the bucket or the grant may be new, or the bucket deleted and made again. */
    @Override
    public <T> CompletionStage<Outcome<T>> run(
            BucketAccess access, boolean writes, Function<Bucket, CompletionStage<Outcome<T>>> work) {
        long deadline = Clock.now() + PATIENCE_MILLIS;
        Catalog catalog = state.catalog();
        Bucket bucket = catalog == null ? null : catalog.buckets().get(access.name());
        if (catalog == null || bucket == null || !access.allowed().test(catalog, bucket)) {
            return runAfresh(access, writes, work, deadline);
        }
        return work.apply(bucket)
                .thenCompose(outcome ->
                        outcome instanceof Outcome.Failed<T> failed && failed.failure() == Failure.NO_BUCKET
                                ? runAfresh(access, writes, work, deadline)
                                : completedFuture(outcome));
    }

    private <T> CompletionStage<Outcome<T>> runAfresh(
            BucketAccess access, boolean writes, Function<Bucket, CompletionStage<Outcome<T>>> work, long deadline) {
        return membership
                .refresh()
                .thenCompose(fresh -> {
                    if (fresh.isEmpty() || Clock.now() >= deadline) {
                        return refusal(Failure.NO_QUORUM);
                    }
                    Bucket bucket = fresh.get().buckets().get(access.name());
                    if (bucket == null) {
                        return refusal(Failure.NO_BUCKET);
                    }
                    return access.allowed().test(fresh.get(), bucket) ? work.apply(bucket) : refusal(Failure.DENIED);
                })
                .toCompletableFuture()
                .completeOnTimeout(
                        new Outcome.Failed<>(Failure.NO_QUORUM, writes, 0),
                        deadline - Clock.now(),
                        TimeUnit.MILLISECONDS);
    }

    private static <T> CompletionStage<Outcome<T>> refusal(Failure failure) {
        return completedFuture(new Outcome.Failed<>(failure, false, 0));
    }
}
