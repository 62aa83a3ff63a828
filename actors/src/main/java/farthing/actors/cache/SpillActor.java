package farthing.actors.cache;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.protocols.cache.Footprint;
import farthing.protocols.directory.Bucket;
import farthing.protocols.index.CacheKey;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.Version;
import farthing.protocols.ring.CacheMessage;
import farthing.protocols.ring.Question;
import farthing.protocols.ring.Result;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;

/** Writes evicted objects to their {@code spillTo} buckets, a few at a time. Those that find no room in its queue are lost. */
final class SpillActor extends AbstractBehavior<SpillActor.Command> {
    private static final int MAX_RUNNING = 64;
    private static final long MAX_WAITING_BYTES = 16 << 20;

    sealed interface Command {}

    private record Arrived(Delivery<CacheMessage.Evicted> delivery) implements Command {}

    private record Finished() implements Command {}

    private record Waiting(CacheMessage.Evicted evicted, long wallMillis) {
        long bytes() {
            return Footprint.of(evicted.key(), evicted.item());
        }
    }

    private final ClusterState state;
    private final RingClient ring;
    private final SpillStore store;
    private final Queue<Waiting> waiting = new ArrayDeque<>();
    private long waitingBytes;
    private int running;

    private SpillActor(ActorContext<Command> context, ClusterState state, RingClient ring, SpillStore store) {
        super(context);
        this.state = state;
        this.ring = ring;
        this.store = store;
    }

    static void start(Spawner spawner, ClusterState state, Link link, RingClient ring, SpillStore store) {
        ActorRef<Command> actor =
                spawner.spawn("spill", (context, timers) -> new SpillActor(context, state, ring, store));
        link.subscribe(CacheMessage.Evicted.class, delivery -> actor.tell(new Arrived(delivery)));
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Arrived.class, arrived -> {
                    Waiting next = new Waiting(arrived.delivery().open(), System.currentTimeMillis());
                    if (waitingBytes + next.bytes() <= MAX_WAITING_BYTES) {
                        waiting.add(next);
                        waitingBytes += next.bytes();
                    }
                    return startMore();
                })
                .onMessage(Finished.class, finished -> {
                    running--;
                    return startMore();
                })
                .build();
    }

    private Behavior<Command> startMore() {
        while (running < MAX_RUNNING && !waiting.isEmpty()) {
            Waiting next = waiting.remove();
            waitingBytes -= next.bytes();
            running++;
            getContext()
                    .pipeToSelf(
                            spill(next.evicted(), next.wallMillis())
                                    .thenRun(() -> ring.tell(
                                            next.evicted().key(),
                                            new Question.EndSpill(next.evicted().ticket()))),
                            (done, failure) -> new Finished());
        }
        return this;
    }

    /**
     * A write of the key that began before the confirmation makes the shard refuse. One that begins later deletes with a
     * higher counter than the tombstone's.
     */
    private CompletionStage<Boolean> spill(CacheMessage.Evicted evicted, long wallMillis) {
        CacheKey name = evicted.key();
        Bucket source = Stream.ofNullable(state.catalog())
                .flatMap(catalog -> catalog.buckets().values().stream())
                .filter(bucket -> bucket.cacheSpace() == name.space())
                .findFirst()
                .orElse(null);
        if (source == null) {
            return completedFuture(false);
        }
        return store.delete(source, name)
                .thenCompose(cleared -> !(cleared instanceof Outcome.Done<Version> tombstone)
                        ? completedFuture(false)
                        : ring.ask(name, new Question.ConfirmSpill(evicted.ticket()))
                                .thenCompose(answer -> answer instanceof Result.Done
                                        ? store.write(
                                                        source,
                                                        name,
                                                        evicted.item(),
                                                        tombstone.value().tag(),
                                                        wallMillis)
                                                .thenApply(Outcome.Done.class::isInstance)
                                        : completedFuture(false)));
    }
}
