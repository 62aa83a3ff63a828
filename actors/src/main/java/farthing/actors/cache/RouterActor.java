package farthing.actors.cache;

import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Ticker;
import farthing.protocols.node.NodeId;
import farthing.protocols.ring.CacheMessage;
import farthing.protocols.ring.Observations;
import farthing.protocols.ring.Owner;
import farthing.protocols.ring.Router;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;

/** Runs this node's {@link Router}, and hands its {@link Observations} to the coordinator. */
final class RouterActor extends AbstractBehavior<RouterActor.Command> {
    sealed interface Command {}

    /** Work with the router, on the actor's thread. */
    record Route(Consumer<Router> work) implements Command {}

    record Observe(Consumer<Observations> work) implements Command {}

    record Arrived(Delivery<CacheMessage.ToRouter> delivery) implements Command {}

    private record Tick() implements Command {}

    private final Owner self;
    private final Link link;
    private final Consumer<CacheMessage.CacheOrders> onOrders;
    private final Router router;
    private final Observations observations = new Observations();
    private final Ticker<Command> ticker;

    RouterActor(
            ActorContext<Command> context,
            TimerScheduler<Command> timers,
            ClusterState state,
            Link link,
            Consumer<CacheMessage.CacheOrders> onOrders) {
        super(context);
        this.self = new Owner(state.self().id(), state.boot());
        this.link = link;
        this.onOrders = onOrders;
        this.router = new Router(ThreadLocalRandom.current().nextLong(), Clock::now, link::send);
        this.ticker = new Ticker<>(timers, new Tick(), Router.TICK);
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onAnyMessage(command -> {
                    handle(command);
                    return ticker.keepGoingIf(router.needsTicks());
                })
                .build();
    }

    private void handle(Command command) {
        if (command instanceof Route route) {
            route.work().accept(router);
        } else if (command instanceof Observe observe) {
            observe.work().accept(observations);
        } else if (command instanceof Arrived arrived) {
            receive(arrived.delivery().from(), arrived.delivery().open());
        } else {
            router.tick();
        }
    }

    private void receive(NodeId from, CacheMessage.ToRouter message) {
        if (message instanceof CacheMessage.CacheAnswer answer) {
            router.receive(from, answer);
        } else if (message instanceof CacheMessage.CacheOrders orders) {
            onOrders.accept(orders);
            router.follow(orders.ring());
            link.send(from, observations.report(self, orders));
        }
    }
}
