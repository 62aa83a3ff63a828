package farthing.actors.node;

import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.Spawner;
import farthing.protocols.founding.Greeting;
import farthing.protocols.link.Frame;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.Message;
import farthing.protocols.node.NodeId;
import farthing.protocols.ring.CacheMessage;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.jspecify.annotations.Nullable;

/** Introduces a cache-only node to its site, and notices when the site has no more use for it. */
final class GuestActor extends AbstractBehavior<GuestActor.Command> {
    private static final Duration TICK = Duration.ofMillis(250);
    private static final long KNOCK_AFTER_MILLIS = 2_000;

    /** A launched node whose coordinator has died would otherwise run for ever. */
    private static final long ORPHAN_MILLIS = 30_000;

    /** What the actor has found out, for any thread. */
    static final class News {
        final CompletableFuture<Boolean> joined = new CompletableFuture<>();
        final CompletableFuture<Optional<String>> end = new CompletableFuture<>();
        volatile @Nullable Address coordinator;
    }

    sealed interface Command {}

    private record Arrived(Delivery<?> delivery) implements Command {}

    private record Tick() implements Command {}

    private final Member self;
    private final Link link;
    private final List<Address> seeds;
    private final boolean launched;
    private final News news;
    private long cluster = Frame.ANYONE;
    private long orderedAt = Clock.now();

    private GuestActor(
            ActorContext<Command> context, Member self, Link link, List<Address> seeds, boolean launched, News news) {
        super(context);
        this.self = self;
        this.link = link;
        this.seeds = seeds;
        this.launched = launched;
        this.news = news;
    }

    static void start(Spawner spawner, Member self, Link link, List<Address> seeds, boolean launched, News news) {
        ActorRef<Command> actor = spawner.spawn("guest", (context, timers) -> {
            timers.startTimerWithFixedDelay(new Tick(), Duration.ZERO, TICK);
            return new GuestActor(context, self, link, seeds, launched, news);
        });
        Stream.of(Greeting.Welcome.class, CacheMessage.CacheOrders.class, CacheMessage.Dismissal.class)
                .forEach(type -> link.subscribe(type, delivery -> actor.tell(new Arrived(delivery))));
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

    private Behavior<Command> receive(NodeId from, Message message) {
        if (message instanceof Greeting.Welcome welcome) {
            if (!welcome.sender().site().equals(self.site())) {
                news.end.complete(Optional.of("the seed " + welcome.sender().address() + " is at "
                        + welcome.sender().site() + "; a cache node needs seeds of its own site, " + self.site()));
            } else if (cluster == Frame.ANYONE || cluster == welcome.cluster()) {
                cluster = welcome.cluster();
                link.meet(cluster, welcome.sender());
            }
        } else if (message instanceof CacheMessage.CacheOrders orders) {
            orderedAt = Clock.now();
            for (Member neighbour : orders.neighbours()) {
                if (neighbour.id().equals(from)) {
                    news.coordinator = neighbour.address();
                }
                if (!link.peers().knows(neighbour.id())) {
                    link.meet(cluster, neighbour);
                }
            }
            news.joined.complete(true);
        } else {
            news.end.complete(Optional.empty());
        }
        return this;
    }

    private Behavior<Command> tick() {
        long silence = Clock.now() - orderedAt;
        if (!news.joined.isDone() || silence >= KNOCK_AFTER_MILLIS) {
            news.coordinator = null;
            seeds.forEach(seed -> link.greet(seed, new Greeting.Knock(self)));
        }
        if (launched && silence >= ORPHAN_MILLIS) {
            news.end.complete(Optional.of(
                    "no coordinator of " + self.site() + " has been heard for " + ORPHAN_MILLIS / 1_000 + " s"));
        }
        return this;
    }
}
