package farthing.actors.cache;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.origin.Origins;
import farthing.actors.proxy.ProxyActor;
import farthing.actors.runtime.ClusterState;
import farthing.protocols.cache.Item;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.index.CacheKey;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.ring.SpillRecord;
import farthing.protocols.view.GroupId;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;

/** This site's spilled objects in the {@code spillTo} buckets. No stage fails. */
final class SpillStore {
    private final ClusterState state;
    private final ActorRef<ProxyActor.Command> proxy;

    SpillStore(ClusterState state, ActorRef<ProxyActor.Command> proxy) {
        this.state = state;
        this.proxy = proxy;
    }

    CompletionStage<Outcome<Optional<Item>>> read(Bucket source, CacheKey name) {
        return this.<Found>inTarget(
                        source,
                        name,
                        Found.NOTHING,
                        (group, key) -> result -> new ProxyActor.Read(group, key, Found.NOTHING, result))
                .thenApply(outcome -> outcome instanceof Outcome.Done<Found> done
                        ? new Outcome.Done<>(
                                Optional.ofNullable(SpillRecord.itemOf(done.value(), System.currentTimeMillis())),
                                done.rounds())
                        : ((Outcome.Failed<Found>) outcome).retyped());
    }

    CompletionStage<Outcome<Version>> delete(Bucket source, CacheKey name) {
        return inTarget(
                source, name, Version.NONE, (group, key) -> result -> new ProxyActor.Delete(group, key, result));
    }

    /** Any delete that begins after the tombstone's wins over this write, however late it arrives. */
    CompletionStage<Outcome<Version>> write(
            Bucket source, CacheKey name, Item item, Tag tombstone, long evictedWallMillis) {
        return inTarget(
                source,
                name,
                Version.NONE,
                (group, key) -> result -> new ProxyActor.PutAbove(
                        group, key, tombstone, SpillRecord.infoOf(item, evictedWallMillis), item.value(), result));
    }

    private <T> CompletionStage<Outcome<T>> inTarget(
            Bucket source,
            CacheKey name,
            T withoutSpills,
            BiFunction<GroupId, Key, Function<CompletableFuture<Outcome<T>>, ProxyActor.Command>> command) {
        Catalog catalog = state.catalog();
        String spillTo = source.policy().spillTo();
        if (spillTo == null) {
            return completedFuture(new Outcome.Done<>(withoutSpills, 0));
        }
        Bucket target = catalog == null ? null : catalog.buckets().get(spillTo);
        if (target == null) {
            return completedFuture(new Outcome.Failed<>(Failure.NO_QUORUM, false, 0));
        }
        Key key = SpillRecord.keyOf(
                state.self().site(),
                name.space(),
                Origins.digest("SHA-256", name.key().bytes()));
        return ProxyActor.ask(proxy, command.apply(target.groupOf(key), key));
    }
}
