package farthing.actors.node;

import farthing.actors.api.BucketAccess;
import farthing.actors.api.ObjectService;
import farthing.actors.api.TransferService;
import farthing.actors.cache.Caches;
import farthing.actors.popularity.Popularity;
import farthing.actors.proxy.ProxyActor;
import farthing.actors.runtime.ClusterState;
import farthing.actors.transfer.BucketFinder;
import farthing.actors.transfer.WholeWrites;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Listed;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Version;
import java.util.OptionalDouble;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/** Hands requests for objects to the proxy. */
final class NodeObjects implements ObjectService {

    private final BucketFinder buckets;
    private final ActorRef<ProxyActor.Command> proxy;
    private final ClusterState state;
    private final Popularity popularity;
    private final Caches caches;
    private final WholeWrites wholeWrites;
    private final TransferService transfers;

    NodeObjects(
            BucketFinder buckets,
            ActorRef<ProxyActor.Command> proxy,
            ClusterState state,
            Popularity popularity,
            Caches caches,
            TransferService transfers) {
        this.buckets = buckets;
        this.proxy = proxy;
        this.state = state;
        this.popularity = popularity;
        this.caches = caches;
        this.wholeWrites = new WholeWrites(proxy, popularity, caches);
        this.transfers = transfers;
    }

    @Override
    public CompletionStage<Outcome<Found>> get(BucketAccess access, Key key) {
        return run(
                access,
                key,
                false,
                found -> found.value() == null ? 0 : found.value().size(),
                bucket -> bucket.policy().isVolatile()
                        ? caches.buckets().get(bucket, access.tenant(), key)
                        : caches.copies().get(bucket, access.tenant(), key));
    }

    @Override
    public CompletionStage<Outcome<Found>> head(BucketAccess access, Key key) {
        return run(
                access,
                key,
                false,
                nothing -> 0,
                bucket -> bucket.policy().isVolatile()
                        ? caches.buckets().get(bucket, access.tenant(), key)
                        : ProxyActor.ask(proxy, result -> new ProxyActor.Head(bucket.groupOf(key), key, result)));
    }

    @Override
    public CompletionStage<Outcome<Version>> put(BucketAccess access, Key key, ObjectInfo info, Bytes value) {
        return run(
                access,
                key,
                true,
                version -> value.size(),
                bucket -> wholeWrites.put(bucket, access.tenant(), key, info, value));
    }

    @Override
    public CompletionStage<Outcome<Version>> delete(BucketAccess access, Key key) {
        return run(
                access,
                key,
                true,
                nothing -> 0,
                bucket -> bucket.policy().isVolatile()
                        ? caches.buckets().delete(bucket, access.tenant(), key)
                        : ProxyActor.ask(proxy, result -> new ProxyActor.Delete(bucket.groupOf(key), key, result)));
    }

    @Override
    public CompletionStage<Outcome<Listed>> list(BucketAccess access, Key prefix, Key after, int limit) {
        return run(
                access,
                null,
                false,
                nothing -> 0,
                bucket -> ProxyActor.ask(
                        proxy, result -> new ProxyActor.ListObjects(bucket, prefix, after, limit, result)));
    }

    @Override
    public TransferService transfers() {
        return transfers;
    }

    /** A listing has no key. It takes longer than the reads that targets are about, so it is not timed. */
    private <T> CompletionStage<Outcome<T>> run(
            BucketAccess access,
            @Nullable Key key,
            boolean writes,
            ToIntFunction<T> valueBytes,
            Function<Bucket, CompletionStage<Outcome<T>>> errand) {
        long began = System.nanoTime();
        return buckets.run(
                access,
                writes,
                bucket -> errand.apply(bucket).whenComplete((outcome, never) -> {
                    if (outcome instanceof Outcome.Done<T> done && key != null) {
                        int bytes = valueBytes.applyAsInt(done.value());
                        if (done.value() instanceof Found found
                                && found.value() != null
                                && found.version().info() != null) {
                            popularity.read(bucket, found.version().info().headers());
                        }
                        double millis = (System.nanoTime() - began) / 1e6;
                        state.meter().served(bucket.id(), writes, bytes, OptionalDouble.of(millis));
                        state.monitor().served(bucket, access.tenant(), key, writes, bytes, millis);
                    } else {
                        state.meter().served(bucket.id(), writes, 0, OptionalDouble.empty());
                    }
                }));
    }
}
