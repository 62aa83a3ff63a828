package farthing.actors.journal;

import static java.util.Objects.requireNonNull;

import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.RareWarning;
import farthing.actors.runtime.Spawner;
import farthing.actors.runtime.Ticker;
import farthing.protocols.data.StorageException;
import farthing.protocols.directory.Catalog;
import farthing.protocols.journal.JournalMessage;
import farthing.protocols.journal.VoteStore;
import farthing.protocols.journal.Voter;
import farthing.protocols.journal.Voters;
import farthing.protocols.node.NodeId;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs {@link Voter} on the disk dispatcher, since each of its steps waits for a sync. */
public final class VoterActor extends AbstractBehavior<VoterActor.Command> {
    private static final Logger LOG = LoggerFactory.getLogger(VoterActor.class);
    private static final Duration TICK = Duration.ofMillis(100);

    /** What the voter's actor receives. */
    public sealed interface Command {}

    private record Received(Delivery<JournalMessage.ToVoter> delivery) implements Command {}

    private record ClusterChanged() implements Command {}

    private record Tick() implements Command {}

    private final RareWarning failures = new RareWarning(LOG, "This node cannot vote");
    private final ClusterState state;
    private final Voter voter;
    private final Ticker<Command> ticker;
    private boolean founded;

    private VoterActor(
            ActorContext<Command> context,
            TimerScheduler<Command> timers,
            ClusterState state,
            Link link,
            VoteStore store,
            Consumer<Voters> onVoters) {
        super(context);
        this.state = state;
        this.ticker = new Ticker<>(timers, new Tick(), TICK);
        this.voter = new Voter(state.self().id(), store, new Voter.Effects() {
            @Override
            public void send(NodeId to, JournalMessage message) {
                link.send(to, message);
            }

            @Override
            public void votersChanged(Voters voters) {
                onVoters.accept(voters);
            }

            @Override
            public void storageFailed(StorageException failure) {
                failures.report(failure);
            }
        });
        voter.voters().ifPresent(onVoters);
    }

    /** The callback hears of every newer set of voters that this one stores. */
    public static void start(
            Spawner spawner, ClusterState state, Link link, VoteStore store, Consumer<Voters> onVoters) {
        ActorRef<Command> actor = spawner.spawn(
                "voter",
                Spawner.DISK,
                (context, timers) -> new VoterActor(context, timers, state, link, store, onVoters));
        link.subscribe(JournalMessage.ToVoter.class, delivery -> actor.tell(new Received(delivery)));
        state.afterEachChange(() -> actor.tell(new ClusterChanged()));
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onAnyMessage(command -> {
                    handle(command, Clock.now());
                    return ticker.keepGoingIf(voter.needsTicks());
                })
                .build();
    }

    private void handle(Command command, long now) {
        if (command instanceof Received received) {
            JournalMessage.ToVoter message = received.delivery().open();
            if (ensureFounded()) {
                voter.receive(received.delivery().from(), message, now);
            }
        } else if (command instanceof Tick) {
            voter.tick(now);
        } else if (ensureFounded()) {
            voter.learn(requireNonNull(state.voters()), now);
        }
    }

    private boolean ensureFounded() {
        Catalog catalog = state.catalog();
        try {
            if (!founded && catalog != null) {
                voter.found(new Voters(1, catalog.firstVoters()));
                founded = true;
            }
        } catch (StorageException failure) {
            failures.report(failure);
        }
        return founded;
    }
}
