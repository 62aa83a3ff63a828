package farthing.actors.node;

import farthing.actors.api.BucketAccess;
import farthing.actors.api.ObjectService;
import farthing.actors.api.TransferService;
import farthing.actors.proxy.ProxyActor;
import farthing.actors.transfer.BucketFinder;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Listed;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Version;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.typed.ActorRef;

/** Hands requests for objects to the proxy. */
final class NodeObjects implements ObjectService {
    private interface Errand<T> {
        ProxyActor.Command in(Bucket bucket, CompletableFuture<Outcome<T>> result);
    }

    private final BucketFinder buckets;
    private final ActorRef<ProxyActor.Command> proxy;
    private final TransferService transfers;

    NodeObjects(BucketFinder buckets, ActorRef<ProxyActor.Command> proxy, TransferService transfers) {
        this.buckets = buckets;
        this.proxy = proxy;
        this.transfers = transfers;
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
    public CompletionStage<Outcome<Listed>> list(BucketAccess access, Key prefix, Key after, int limit) {
        return run(access, false, (bucket, result) -> new ProxyActor.ListObjects(bucket, prefix, after, limit, result));
    }

    @Override
    public TransferService transfers() {
        return transfers;
    }

    private <T> CompletionStage<Outcome<T>> run(BucketAccess access, boolean writes, Errand<T> errand) {
        return buckets.run(access, writes, bucket -> ProxyActor.ask(proxy, result -> errand.in(bucket, result)));
    }
}
