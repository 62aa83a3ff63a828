package farthing.actors.cache;

import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.protocols.ring.CacheMessage;
import farthing.protocols.ring.Owner;
import farthing.protocols.ring.Shard;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;

/** Runs this node's {@link Shard}. */
public final class ShardActor extends AbstractBehavior<Delivery<CacheMessage.ToShard>> {
    private final Shard shard;
    private final CacheHeap heap;

    private ShardActor(ActorContext<Delivery<CacheMessage.ToShard>> context, Shard shard, CacheHeap heap) {
        super(context);
        this.shard = shard;
        this.heap = heap;
        heap.countShards(1);
    }

    public static void start(Spawner spawner, ClusterState state, Link link, CacheMessage.Role role, CacheHeap heap) {
        Shard shard = new Shard(
                new Owner(state.self().id(), state.boot()),
                role,
                ThreadLocalRandom.current().nextLong(),
                link::send);
        ActorRef<Delivery<CacheMessage.ToShard>> actor =
                spawner.spawn("shard", (context, timers) -> new ShardActor(context, shard, heap));
        link.subscribe(CacheMessage.ToShard.class, actor::tell);
    }

    @Override
    public Receive<Delivery<CacheMessage.ToShard>> createReceive() {
        return newReceiveBuilder()
                .onAnyMessage(delivery -> {
                    long before = shard.heapBytes();
                    shard.limitHeap(heap.limitFor(before));
                    shard.receive(delivery.from(), delivery.open(), Clock.now());
                    heap.countBytes(shard.heapBytes() - before);
                    return this;
                })
                .onSignal(PostStop.class, stopped -> {
                    heap.countShards(-1);
                    heap.countBytes(-shard.heapBytes());
                    return this;
                })
                .build();
    }
}
