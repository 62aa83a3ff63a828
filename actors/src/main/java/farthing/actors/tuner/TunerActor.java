package farthing.actors.tuner;

import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.actors.runtime.Ticker;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Instruction;
import farthing.protocols.node.NodeId;
import farthing.protocols.oracle.Model;
import farthing.protocols.tuner.Monitor;
import farthing.protocols.tuner.Tuner;
import farthing.protocols.tuner.TunerMessage;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.jspecify.annotations.Nullable;

/** Hands over this node's samples when asked. On the directory's node it also runs {@link Tuner}. */
public final class TunerActor extends AbstractBehavior<TunerActor.Command> implements Tuner.Effects {
    /** What the tuner's actor receives. */
    public sealed interface Command {}

    private record Tick() implements Command {}

    private record Arrived(Delivery<TunerMessage> delivery) implements Command {}

    private record CatalogChanged() implements Command {}

    private final ClusterState state;
    private final Link link;
    private final Supplier<Optional<Model>> model;
    private final Ticker<Command> ticker;

    /** Null unless this node oversees. */
    private @Nullable Tuner tuner;

    private TunerActor(
            ActorContext<Command> context,
            TimerScheduler<Command> timers,
            ClusterState state,
            Link link,
            Supplier<Optional<Model>> model) {
        super(context);
        this.state = state;
        this.link = link;
        this.model = model;
        this.ticker = new Ticker<>(timers, new Tick(), Tuner.TICK);
    }

    public static void start(Spawner spawner, ClusterState state, Link link, Supplier<Optional<Model>> model) {
        ActorRef<Command> actor =
                spawner.spawn("tuner", (context, timers) -> new TunerActor(context, timers, state, link, model));
        link.subscribe(TunerMessage.class, delivery -> actor.tell(new Arrived(delivery)));
        state.beforeEachCatalog(state.monitor()::follow);
        state.afterEachChange(() -> actor.tell(new CatalogChanged()));
        actor.tell(new CatalogChanged());
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(
                        Arrived.class,
                        arrived -> receive(
                                arrived.delivery().from(), arrived.delivery().open()))
                .onAnyMessage(tick -> tick())
                .build();
    }

    @Override
    public void send(NodeId to, TunerMessage message) {
        link.send(to, message);
    }

    @Override
    public void instruct(Instruction.Tune instruction) {
        link.instruct(instruction);
    }

    private Behavior<Command> tick() {
        Catalog catalog = state.catalog();
        if (catalog != null && state.oversees(link.peers())) {
            tuner = tuner == null ? new Tuner(link.peers(), this) : tuner;
            tuner.tick(outlook(catalog));
        } else {
            tuner = null;
        }
        return ticker.keepGoingIf(
                catalog != null && catalog.buckets().values().stream().anyMatch(Monitor::watches));
    }

    private Behavior<Command> receive(NodeId from, TunerMessage message) {
        Catalog catalog = state.catalog();
        if (message instanceof TunerMessage.SampleWanted wanted) {
            send(
                    from,
                    new TunerMessage.Sampled(
                            wanted.bucket(), wanted.round(), state.monitor().take(wanted.bucket())));
        } else if (message instanceof TunerMessage.Sampled sampled && tuner != null && catalog != null) {
            tuner.receive(from, sampled, outlook(catalog));
        }
        return this;
    }

    private Tuner.Outlook outlook(Catalog catalog) {
        return new Tuner.Outlook(catalog, model.get(), Clock.now(), System.currentTimeMillis());
    }
}
