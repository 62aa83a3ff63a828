package farthing.actors.popularity;

import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.protocols.directory.Catalog;
import farthing.protocols.popularity.Ledger;
import farthing.protocols.popularity.PopularityMessage;
import farthing.protocols.popularity.PopularityMonitor;
import farthing.protocols.popularity.Synchronizer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.jspecify.annotations.Nullable;

/** Runs the site's {@link PopularityMonitor}. Every node has one, and the one beside the synchronizer gets the reads. */
public final class MonitorActor extends AbstractBehavior<MonitorActor.Command> {
    /** What the monitor receives. */
    public sealed interface Command {}

    record Review(Synchronizer.Round round, CompletableFuture<Ledger.Entry> result) implements Command {}

    /** Another node counts for the site, so the counters here can go. */
    record Relieved() implements Command {}

    private record Arrived(Delivery<PopularityMessage.LabelsRead> delivery) implements Command {}

    private final ClusterState state;
    private @Nullable PopularityMonitor monitor;

    private MonitorActor(ActorContext<Command> context, ClusterState state) {
        super(context);
        this.state = state;
    }

    static ActorRef<Command> start(Spawner spawner, ClusterState state, Link link) {
        ActorRef<Command> actor =
                spawner.spawn("popularity-monitor", (context, timers) -> new MonitorActor(context, state));
        link.subscribe(PopularityMessage.LabelsRead.class, delivery -> actor.tell(new Arrived(delivery)));
        return actor;
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Arrived.class, arrived -> count(arrived.delivery().open()))
                .onMessage(Review.class, this::review)
                .onMessage(Relieved.class, relieved -> {
                    monitor = null;
                    return this;
                })
                .build();
    }

    private Behavior<Command> count(PopularityMessage.LabelsRead batch) {
        long now = Clock.now();
        Optional.ofNullable(state.catalog())
                .flatMap(catalog -> catalog.bucketWithId(batch.bucket()))
                .ifPresent(bucket -> batch.reads()
                        .forEach((label, reads) ->
                                monitor().read(bucket.id(), bucket.policy().attributes(), label, reads, now)));
        return this;
    }

    private Behavior<Command> review(Review review) {
        Catalog catalog = state.catalog();
        if (catalog != null) {
            monitor().forget(catalog.deletedBuckets());
        }
        try {
            review.result().complete(review.round().review(monitor(), Clock.now()));
        } finally {
            // The synchronizer must go on even if this round has failed.
            review.result().complete(Ledger.Entry.NONE);
        }
        return this;
    }

    private PopularityMonitor monitor() {
        monitor = monitor == null ? new PopularityMonitor() : monitor;
        return monitor;
    }
}
