package farthing.actors.popularity;

import farthing.actors.journal.JournaledBehavior;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Singletons;
import farthing.actors.runtime.Ticker;
import farthing.persistence.format.PopularityFormats;
import farthing.protocols.popularity.Ledger;
import farthing.protocols.popularity.Synchronizer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.apache.pekko.persistence.typed.RecoveryCompleted;
import org.apache.pekko.persistence.typed.javadsl.CommandHandler;
import org.apache.pekko.persistence.typed.javadsl.Effect;
import org.apache.pekko.persistence.typed.javadsl.EventHandler;
import org.apache.pekko.persistence.typed.javadsl.SignalHandler;

/** A site's cluster singleton. It persists each round before publishing it, so no epoch ID ever has two meanings. */
public final class SynchronizerActor extends JournaledBehavior<SynchronizerActor.Command, Ledger.Entry, Ledger> {
    /** What the synchronizer receives. */
    public sealed interface Command {}

    private record Tick() implements Command {}

    private record Reviewed(Synchronizer asker, Synchronizer.Round round, Ledger.Entry entry) implements Command {}

    /** The actors on its node that it works with. */
    public record Parts(
            ClusterState state, ActorRef<MonitorActor.Command> monitor, ActorRef<AtlasActor.Command> atlas) {}

    private final ActorContext<Command> context;
    private final Ticker<Command> ticker;
    private final Parts parts;

    /** Replaced at each recovery, which voids the review under way. */
    private Synchronizer synchronizer = new Synchronizer(Clock.now());

    private boolean reviewing;

    private SynchronizerActor(ActorContext<Command> context, TimerScheduler<Command> timers, Parts parts) {
        super(
                "popularity-" + parts.state().self().site(),
                new Format<>(PopularityFormats::encodeEntry, PopularityFormats::decodeEntry),
                new Format<>(PopularityFormats::encodeLedger, PopularityFormats::decodeLedger));
        this.context = context;
        this.ticker = new Ticker<>(timers, new Tick(), Synchronizer.TICK);
        this.parts = parts;
    }

    /** Offers this node as the synchronizer's host. The site's oldest member takes it. */
    public static String offer(ActorSystem<?> system, Parts parts) {
        Behavior<Command> behavior = Behaviors.setup(
                context -> Behaviors.withTimers(timers -> new SynchronizerActor(context, timers, parts)));
        return Singletons.offer(system, "synchronizer", behavior);
    }

    @Override
    public EventHandler<Optional<Ledger>, Ledger.Entry> eventHandler() {
        return (before, entry) -> Optional.of(before.orElse(Ledger.EMPTY).with(entry));
    }

    @Override
    public SignalHandler<Optional<Ledger>> signalHandler() {
        return newSignalHandlerBuilder()
                .onSignal(RecoveryCompleted.instance(), state -> {
                    synchronizer = new Synchronizer(Clock.now());
                    rest();
                })
                .build();
    }

    @Override
    public CommandHandler<Command, Ledger.Entry, Optional<Ledger>> commandHandler() {
        return (journaled, command) -> command instanceof Reviewed reviewed
                ? conclude(reviewed)
                : Effect().none().thenRun(() -> begin(journaled.orElse(Ledger.EMPTY)));
    }

    private void begin(Ledger ledger) {
        if (reviewing) {
            return;
        }
        Synchronizer asker = synchronizer;
        Optional.ofNullable(parts.state().catalog())
                .flatMap(catalog -> asker.next(catalog, ledger, Clock.now()))
                .ifPresentOrElse(
                        round -> {
                            reviewing = true;
                            CompletableFuture<Ledger.Entry> result = new CompletableFuture<>();
                            context.pipeToSelf(result, (entry, never) -> new Reviewed(asker, round, entry));
                            parts.monitor().tell(new MonitorActor.Review(round, result));
                        },
                        this::rest);
    }

    private Effect<Ledger.Entry, Optional<Ledger>> conclude(Reviewed reviewed) {
        if (!reviewed.asker().equals(synchronizer)) {
            return Effect().none();
        }
        return (synchronizer.mustPersist(reviewed.entry(), Clock.now())
                        ? Effect().persist(reviewed.entry())
                        : Effect().none())
                .thenRun((Optional<Ledger> after) -> {
                    parts.atlas()
                            .tell(new AtlasActor.Publish(
                                    reviewed.round().due(), after.orElse(Ledger.EMPTY), reviewed.entry()));
                    rest();
                });
    }

    /** The timer is set only between rounds, so no ticks pile up while the journal lacks its majority. */
    private void rest() {
        reviewing = false;
        ticker.keepGoingIf(true);
    }
}
