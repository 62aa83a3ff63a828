package farthing.actors.node;

import farthing.actors.api.BucketAccess;
import farthing.actors.api.ObjectService;
import farthing.actors.membership.Membership;
import farthing.actors.runtime.Clock;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.Ruling;
import farthing.protocols.node.Peers;
import farthing.protocols.proxy.Listed;
import farthing.protocols.proxy.Outcome;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** The two steps of deleting a bucket: a look for objects, and then the closing of its groups. */
final class BucketDeletion {
    static final Ruling TOO_FEW_NODES = new Ruling(Ruling.Code.UNAVAILABLE, "too few nodes answer to do this safely");
    private static final int PAGE_KEYS = 1_000;

    private final Peers peers;
    private final Membership membership;
    private final ObjectService objects;

    BucketDeletion(Peers peers, Membership membership, ObjectService objects) {
        this.peers = peers;
        this.membership = membership;
        this.objects = objects;
    }

    /** Empty if it has met no object by the deadline. */
    CompletionStage<Optional<Ruling>> findObstacle(String name, long caller, long deadline) {
        BucketAccess access = new BucketAccess(name, caller, (catalog, bucket) -> bucket.mayBeDeletedBy(caller));
        return obstacleAfter(access, Key.EMPTY, deadline);
    }

    CompletionStage<Ruling> closeAndDelete(Catalog known, String name, long caller) {
        Bucket bucket = known.buckets().get(name);
        if (bucket == null || !bucket.canBeFenced(peers)) {
            return CompletableFuture.completedFuture(bucket == null ? Ruling.DONE : TOO_FEW_NODES);
        }
        return membership
                .petition(new Instruction.DeleteBucket(name, caller))
                .thenCompose(accepted -> accepted.succeeded()
                        ? membership.await(catalog -> endOfDeletion(catalog, bucket.id()))
                        : CompletableFuture.completedFuture(accepted));
    }

    /** Pages past tombstones to the first object. */
    private CompletionStage<Optional<Ruling>> obstacleAfter(BucketAccess access, Key after, long deadline) {
        String name = access.name();
        return objects.list(access, Key.EMPTY, after, PAGE_KEYS).thenCompose(outcome -> {
            if (outcome instanceof Outcome.Failed<Listed> failed) {
                return CompletableFuture.completedFuture(Optional.of(
                        switch (failed.failure()) {
                            case NO_BUCKET -> new Ruling(Ruling.Code.NO_SUCH_BUCKET, "there is no bucket " + name);
                            case DENIED -> Ruling.notOwner(name);
                            default -> TOO_FEW_NODES;
                        }));
            }
            Listed page = ((Outcome.Done<Listed>) outcome).value();
            if (!page.objects().isEmpty()) {
                return CompletableFuture.completedFuture(Optional.of(notEmpty(name)));
            }
            // After very many tombstones the managers' own check, which has no deadline, takes over.
            return page.resumeAfter() == null || Clock.now() >= deadline
                    ? CompletableFuture.completedFuture(Optional.<Ruling>empty())
                    : obstacleAfter(access, page.resumeAfter(), deadline);
        });
    }

    private Optional<Ruling> endOfDeletion(Catalog catalog, long id) {
        Bucket left = catalog.bucketWithId(id).orElse(null);
        if (left == null) {
            return Optional.of(Ruling.DONE);
        }
        return left.isDeleting()
                ? Optional.empty()
                : Optional.of(left.canBeFenced(peers) ? notEmpty(left.name()) : TOO_FEW_NODES);
    }

    private static Ruling notEmpty(String name) {
        return new Ruling(Ruling.Code.BUCKET_NOT_EMPTY, "bucket " + name + " is not empty");
    }
}
