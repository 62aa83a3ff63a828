package farthing.actors.journal;

import static java.util.Objects.requireNonNull;

import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Ticker;
import farthing.protocols.journal.JournalClient;
import farthing.protocols.journal.JournalMessage;
import farthing.protocols.journal.Voters;
import farthing.protocols.node.NodeId;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.jspecify.annotations.Nullable;

/** Runs a node's one {@link JournalClient}. */
final class JournalActor extends AbstractBehavior<JournalActor.Command> {
    private static final Duration TICK = Duration.ofMillis(50);

    sealed interface Command {}

    record Start<R>(Journal.Use<R> use, CompletableFuture<R> result) implements Command {}

    record Received(Delivery<JournalMessage.ToClient> delivery) implements Command {}

    record ClusterChanged() implements Command {}

    private record Tick() implements Command {}

    private final ClusterState state;
    private final JournalClient.Effects effects;
    private final Ticker<Command> ticker;
    private @Nullable JournalClient client;

    JournalActor(
            ActorContext<Command> context,
            TimerScheduler<Command> timers,
            ClusterState state,
            Link link,
            Consumer<Voters> onVoters) {
        super(context);
        this.state = state;
        this.ticker = new Ticker<>(timers, new Tick(), TICK);
        this.effects = new JournalClient.Effects() {
            @Override
            public void send(NodeId to, JournalMessage.ToVoter message) {
                link.send(to, message);
            }

            @Override
            public void votersChanged(Voters voters) {
                onVoters.accept(voters);
            }
        };
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onAnyMessage(command -> {
                    handle(command, Clock.now());
                    return ticker.keepGoingIf(client != null && client.needsTicks());
                })
                .build();
    }

    private void handle(Command command, long now) {
        Voters voters = state.voters();
        if (client == null && voters != null) {
            client = new JournalClient(state.self().id(), state.boot(), voters, new SplittableRandom(), effects);
        }
        if (command instanceof Start<?> start) {
            begin(start, now);
        } else if (command instanceof Received received) {
            JournalMessage.ToClient message = received.delivery().open();
            if (client != null) {
                client.receive(received.delivery().from(), message, now);
            }
        } else if (client != null && command instanceof Tick) {
            client.tick(now);
        } else if (client != null && voters != null) {
            client.learn(voters, now);
        }
    }

    private <R> void begin(Start<R> start, long now) {
        try {
            start.use().start(requireNonNull(client, "this node is in no cluster yet"), now, start.result()::complete);
        } catch (RuntimeException refused) {
            start.result().completeExceptionally(refused);
        }
    }
}
