package farthing.actors.popularity;

import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.actors.runtime.Ticker;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.node.NodeId;
import farthing.protocols.popularity.Atlas;
import farthing.protocols.popularity.Label;
import farthing.protocols.popularity.Ledger;
import farthing.protocols.popularity.PopularityMessage;
import farthing.protocols.popularity.SiteStanding;
import farthing.protocols.popularity.Synchronizer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.jspecify.annotations.Nullable;

/** Runs a node's {@link Atlas}, and hands the node's reads to its site's monitor. */
public final class AtlasActor extends AbstractBehavior<AtlasActor.Command> implements Atlas.Effects {
    private static final Duration TICK = Duration.ofMillis(200);

    /** What the actor receives. */
    public sealed interface Command {}

    record Publish(List<Bucket> due, Ledger ledger, Ledger.Entry entry) implements Command {}

    private record Arrived(Delivery<PopularityMessage.OfSite> delivery) implements Command {}

    private record CatalogChanged() implements Command {}

    private record Tick() implements Command {}

    private final ClusterState state;
    private final Link link;
    private final Popularity shared;
    private final ActorRef<MonitorActor.Command> monitor;
    private final Atlas atlas;
    private final Ticker<Command> ticker;
    private boolean watching;

    private AtlasActor(
            ActorContext<Command> context,
            TimerScheduler<Command> timers,
            ClusterState state,
            Link link,
            Popularity shared,
            ActorRef<MonitorActor.Command> monitor) {
        super(context);
        this.state = state;
        this.link = link;
        this.shared = shared;
        this.monitor = monitor;
        this.atlas = new Atlas(state.self(), link.peers(), this);
        this.ticker = new Ticker<>(timers, new Tick(), TICK);
    }

    /** Starts the node's monitor too, and returns what a synchronizer on this node would work with. */
    public static SynchronizerActor.Parts start(Spawner spawner, ClusterState state, Link link, Popularity shared) {
        ActorRef<MonitorActor.Command> monitor = MonitorActor.start(spawner, state, link);
        ActorRef<Command> actor = spawner.spawn(
                "atlas", (context, timers) -> new AtlasActor(context, timers, state, link, shared, monitor));
        link.subscribe(PopularityMessage.OfSite.class, delivery -> actor.tell(new Arrived(delivery)));
        state.afterEachChange(() -> actor.tell(new CatalogChanged()));
        actor.tell(new CatalogChanged());
        return new SynchronizerActor.Parts(state, monitor, actor);
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onAnyMessage(command -> {
                    handle(command, state.catalog());
                    followSynchronizer();
                    return ticker.keepGoingIf(watching);
                })
                .build();
    }

    @Override
    public void send(NodeId to, PopularityMessage message) {
        link.send(to, message);
    }

    @Override
    public void changed(long bucket, Map<String, SiteStanding> sites) {
        shared.standings.put(bucket, sites);
    }

    private void handle(Command command, @Nullable Catalog catalog) {
        if (command instanceof Arrived arrived) {
            PopularityMessage.OfSite message = arrived.delivery().open();
            if (catalog != null) {
                atlas.receive(catalog, arrived.delivery().from(), message, Clock.now());
            }
        } else if (command instanceof Tick) {
            handOverReads();
        } else if (catalog != null && command instanceof Publish publish) {
            atlas.publish(catalog, publish.due(), publish.ledger(), publish.entry());
        } else if (catalog != null) {
            atlas.forget(catalog.deletedBuckets());
            shared.standings.keySet().removeIf(catalog.deletedBuckets());
            watching = Synchronizer.isNeeded(catalog);
        }
    }

    private void followSynchronizer() {
        if (!atlas.synchronizer().equals(shared.synchronizer)) {
            shared.synchronizer = atlas.synchronizer();
            if (!atlas.synchronizer().equals(state.self().id())) {
                monitor.tell(new MonitorActor.Relieved());
            }
        }
    }

    private void handOverReads() {
        Map<Long, Map<Label, Integer>> tallies = new HashMap<>();
        for (int left = shared.reads.size(); left > 0; left--) {
            Popularity.Read read = shared.reads.remove();
            for (Label label : Label.of(read.bucket().policy().attributes(), read.headers())) {
                tallies.computeIfAbsent(read.bucket().id(), id -> new HashMap<>())
                        .merge(label, 1, Integer::sum);
            }
        }
        tallies.forEach((bucket, tally) -> send(atlas.synchronizer(), new PopularityMessage.LabelsRead(bucket, tally)));
    }
}
