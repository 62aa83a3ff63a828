package farthing.actors.manager;

import farthing.actors.journal.JournaledBehavior;
import farthing.actors.journal.JournaledBehavior.Format;
import farthing.actors.link.Link;
import farthing.actors.proxy.ProxyActor;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.persistence.format.CatalogFormats;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.directory.Group;
import farthing.protocols.directory.Instruction;
import farthing.protocols.node.NodeId;
import farthing.protocols.placement.GroupManager;
import farthing.protocols.placement.GroupState;
import farthing.protocols.placement.Step;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.proxy.Swept;
import farthing.protocols.view.GroupId;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.persistence.typed.RecoveryCompleted;
import org.apache.pekko.persistence.typed.javadsl.CommandHandler;
import org.apache.pekko.persistence.typed.javadsl.Effect;
import org.apache.pekko.persistence.typed.javadsl.EventHandler;
import org.apache.pekko.persistence.typed.javadsl.SignalHandler;
import org.jspecify.annotations.Nullable;

/** Carries out the steps of {@link GroupManager}, for as long as the group's steward keeps asking. */
public final class ManagerActor extends JournaledBehavior<ManagerActor.Command, GroupState, GroupState> {
    private static final Format<GroupState> STATES =
            new Format<>(CatalogFormats::encodeGroupState, CatalogFormats::decodeGroupState);

    /** Without word for this long, another site is taken to be running the group. */
    private static final long MANDATE_MILLIS = 5_000;

    /** What a manager receives. */
    public sealed interface Command {}

    /** The steward asks for the group's target to be reached. */
    public record Reconcile(Group group, NodeId steward) implements Command {}

    private record Advance() implements Command {}

    private record Finished<T>(GroupManager asker, Outcome<T> outcome, BiConsumer<GroupManager, T> take)
            implements Command {}

    /** What managers work with. */
    public record Parts(ClusterState state, Link link, ActorRef<ProxyActor.Command> proxy) {}

    private final ActorContext<Command> context;
    private final GroupId id;
    private final Parts parts;
    private @Nullable GroupManager manager;
    private boolean busy;
    private long askedAt;

    private ManagerActor(ActorContext<Command> context, GroupId id, Parts parts) {
        super("group-" + id, STATES, STATES);
        this.context = context;
        this.id = id;
        this.parts = parts;
    }

    public static Behavior<Command> create(GroupId id, Parts parts) {
        return Behaviors.setup(context -> new ManagerActor(context, id, parts));
    }

    @Override
    public EventHandler<Optional<GroupState>, GroupState> eventHandler() {
        return (before, state) -> Optional.of(state);
    }

    @Override
    public SignalHandler<Optional<GroupState>> signalHandler() {
        return newSignalHandlerBuilder()
                .onSignal(RecoveryCompleted.instance(), state -> {
                    manager = null;
                    busy = false;
                })
                .build();
    }

    @Override
    public CommandHandler<Command, GroupState, Optional<GroupState>> commandHandler() {
        return (journaled, command) -> {
            if (command instanceof Reconcile reconcile) {
                return reconcile(journaled, reconcile.group());
            }
            return command instanceof Finished<?> finished ? finish(finished) : advance();
        };
    }

    private Effect<GroupState, Optional<GroupState>> reconcile(Optional<GroupState> journaled, Group group) {
        long sequence = journaled.map(GroupState::sequence).orElse(0L);
        if (group.state().sequence() > sequence) {
            // Another copy has persisted since this one recovered. The next message starts one that replays.
            return Effect().stop();
        }
        if (group.state().sequence() < sequence) {
            report(journaled.orElseThrow());
        }
        askedAt = Clock.now();
        if (manager == null) {
            manager = new GroupManager(
                    parts.state().self().id(),
                    parts.link().peers(),
                    journaled.orElse(group.state()),
                    group.target(),
                    askedAt);
        }
        manager.aim(group.target());
        return advance();
    }

    /** A failed step is tried again when the steward next asks. */
    private <T> Effect<GroupState, Optional<GroupState>> finish(Finished<T> finished) {
        if (!finished.asker().equals(manager)) {
            return Effect().none();
        }
        busy = false;
        if (finished.outcome() instanceof Outcome.Done<T> done) {
            finished.take().accept(finished.asker(), done.value());
            return advance();
        }
        boolean outdated =
                finished.outcome() instanceof Outcome.Failed<T> failed && failed.failure() == Failure.SUPERSEDED;
        return outdated ? Effect().stop() : Effect().none();
    }

    private Effect<GroupState, Optional<GroupState>> advance() {
        GroupManager deciding = manager;
        if (deciding == null || busy || Clock.now() - askedAt > MANDATE_MILLIS) {
            return Effect().none();
        }
        Step step = deciding.next(Clock.now());
        if (step instanceof Step.Persist persist) {
            return Effect().persist(persist.state()).thenRun(() -> persisted(deciding, persist.state()));
        } else if (step instanceof Step.Sweep sweep) {
            ask(
                    deciding,
                    GroupManager::swept,
                    (CompletableFuture<Outcome<Swept>> result) ->
                            new ProxyActor.Sweep(id, sweep.view(), sweep.after(), result));
        } else if (step instanceof Step.CheckEmpty check) {
            ask(
                    deciding,
                    GroupManager::checked,
                    (CompletableFuture<Outcome<Boolean>> result) ->
                            new ProxyActor.CheckEmpty(id, check.view(), result));
        }
        return Effect().none();
    }

    private void persisted(GroupManager deciding, GroupState state) {
        if (state.view().epoch() != deciding.state().view().epoch()) {
            parts.link().broadcast(new ControlMessage.Announcement(id, state.view()));
        }
        deciding.persisted(state, Clock.now());
        report(state);
        context.getSelf().tell(new Advance());
    }

    private <T> void ask(
            GroupManager asker,
            BiConsumer<GroupManager, T> take,
            Function<CompletableFuture<Outcome<T>>, ProxyActor.Command> request) {
        busy = true;
        context.pipeToSelf(
                ProxyActor.ask(parts.proxy(), request), (outcome, never) -> new Finished<>(asker, outcome, take));
    }

    private void report(GroupState state) {
        parts.link().instruct(new Instruction.Report(Map.of(id, state)));
    }
}
