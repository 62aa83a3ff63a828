package farthing.actors.cache;

import farthing.actors.link.Link;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.protocols.cache.Item;
import farthing.protocols.index.CacheKey;
import farthing.protocols.ring.CacheMessage;
import farthing.protocols.ring.Observations;
import farthing.protocols.ring.Question;
import farthing.protocols.ring.Result;
import farthing.protocols.ring.Router;
import farthing.protocols.ring.Terms;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/** A storage node's way to its site's cache, from any thread. */
final class RingClient {
    private final ActorRef<RouterActor.Command> actor;
    private volatile Terms terms = Terms.NONE;
    private volatile int nodes;

    RingClient(Spawner spawner, ClusterState state, Link link) {
        actor = spawner.spawn(
                "router",
                (context, timers) -> new RouterActor(context, timers, state, link, orders -> {
                    terms = orders.terms();
                    nodes = orders.ring().owners().size();
                }));
        link.subscribe(CacheMessage.ToRouter.class, delivery -> actor.tell(new RouterActor.Arrived(delivery)));
    }

    /** Gives {@link Result#UNAVAILABLE} within about a second if the key's node is silent. */
    CompletionStage<Result> ask(CacheKey key, Question question) {
        CompletableFuture<Result> result = new CompletableFuture<>();
        actor.tell(new RouterActor.Route(router -> router.ask(key, question, true, result::complete)));
        return result;
    }

    void tell(CacheKey key, Question question) {
        actor.tell(new RouterActor.Route(router -> router.tell(key, question)));
    }

    /** As {@link Router#write}. The invalidation must not fail. */
    CompletionStage<Boolean> write(
            long tenant, CacheKey key, @Nullable Item item, Supplier<CompletionStage<Boolean>> invalidation) {
        CompletableFuture<Boolean> written = new CompletableFuture<>();
        Router.Invalidation onActor = then ->
                invalidation.get().thenAccept(done -> actor.tell(new RouterActor.Route(router -> then.accept(done))));
        actor.tell(new RouterActor.Route(router -> router.write(tenant, key, item, onActor, written::complete)));
        return written;
    }

    void observe(Consumer<Observations> work) {
        actor.tell(new RouterActor.Observe(work));
    }

    boolean delaysSharedHits() {
        return terms.settings().delaySharedHits();
    }

    long roomFor(long tenant) {
        return terms.bytesFor(tenant, nodes);
    }
}
