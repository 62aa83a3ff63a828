package farthing.actors.directory;

import static java.util.Objects.requireNonNull;

import farthing.actors.journal.Journal;
import farthing.actors.journal.JournaledBehavior;
import farthing.actors.journal.JournaledBehavior.Format;
import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.persistence.format.CatalogFormats;
import farthing.protocols.directory.Amendment;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.directory.Directory;
import farthing.protocols.directory.Instruction;
import farthing.protocols.journal.JournalEntry;
import farthing.protocols.journal.JournalResult;
import farthing.protocols.placement.GroupState;
import farthing.protocols.view.GroupId;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.persistence.typed.RecoveryCompleted;
import org.apache.pekko.persistence.typed.javadsl.CommandHandler;
import org.apache.pekko.persistence.typed.javadsl.Effect;
import org.apache.pekko.persistence.typed.javadsl.EventHandler;
import org.apache.pekko.persistence.typed.javadsl.SignalHandler;

/** Persists what {@link Directory} decides, then tells every node. Petitioners repeat themselves until they see it. */
public final class DirectoryActor extends JournaledBehavior<DirectoryActor.Command, Amendment, Catalog> {
    private static final String STREAM = "directory";

    /** A petition that has waited this long for the journal is dropped, since its sender has been told to try again. */
    private static final long PETITION_LIFE_MILLIS = 8_000;

    /** What the directory receives. */
    public sealed interface Command {}

    public record Consider(ControlMessage.Petition petition, long arrivedAt) implements Command {}

    /** Persists the managers' reports that have gathered. It also serves to start the actor ahead of need. */
    public record TakeReports() implements Command {}

    private final ActorContext<Command> context;
    private final ClusterState state;
    private final Link link;
    private final Map<GroupId, GroupState> reports = new HashMap<>();

    private DirectoryActor(ActorContext<Command> context, ClusterState state, Link link) {
        super(
                STREAM,
                new Format<>(CatalogFormats::encodeAmendment, CatalogFormats::decodeAmendment),
                new Format<>(CatalogFormats::encodeCatalog, CatalogFormats::decodeCatalog));
        this.context = context;
        this.state = state;
        this.link = link;
    }

    public static Behavior<Command> create(ClusterState state, Link link) {
        return Behaviors.setup(context -> new DirectoryActor(context, state, link));
    }

    /** Brings a catalog up to date straight from the journal; empty if too few voters answer. */
    public static CompletionStage<Optional<Catalog>> readLatest(Journal journal, Catalog known) {
        return journal.readAfter(STREAM, known.version()).thenApply(result -> {
            if (!(result instanceof JournalResult.Contents contents)) {
                return Optional.empty();
            }
            Catalog catalog = contents.snapshot() == null
                    ? known
                    : CatalogFormats.decodeCatalog(contents.snapshot().bytes().array());
            for (JournalEntry entry : contents.entries()) {
                catalog = catalog.amended(
                        CatalogFormats.decodeAmendment(entry.bytes().array()));
            }
            return Optional.of(catalog);
        });
    }

    @Override
    public EventHandler<Optional<Catalog>, Amendment> eventHandler() {
        // The first amendment holds the whole founding record, so it makes no difference what it is applied to.
        return (catalog, amendment) ->
                Optional.of(catalog.orElseGet(this::known).amended(amendment));
    }

    @Override
    public SignalHandler<Optional<Catalog>> signalHandler() {
        // An earlier directory may have died between persisting and telling.
        return newSignalHandlerBuilder()
                .onSignal(
                        RecoveryCompleted.instance(),
                        recovered -> recovered.ifPresent(
                                catalog -> link.send(state.self().id(), new ControlMessage.CatalogCopy(catalog))))
                .build();
    }

    @Override
    public CommandHandler<Command, Amendment, Optional<Catalog>> commandHandler() {
        return (journaled, command) -> {
            Catalog known = known();
            if (known.version() > journaled.map(Catalog::version).orElse(0L)) {
                // Another copy has persisted since this one recovered. The next message starts one that replays.
                return Effect().stop();
            }
            if (journaled.isEmpty()) {
                return persist(
                        Optional.of(Directory.founding(known)),
                        () -> context.getSelf().tell(command));
            }
            return command instanceof Consider consider
                    ? consider(journaled.get(), consider)
                    : takeReports(journaled.get());
        };
    }

    private Effect<Amendment, Optional<Catalog>> consider(Catalog catalog, Consider consider) {
        ControlMessage.Petition petition = consider.petition();
        if (petition.instruction() instanceof Instruction.Report report) {
            // Each amendment takes a round across sites, so all reports that arrive meanwhile share the next.
            if (reports.isEmpty()) {
                context.getSelf().tell(new TakeReports());
            }
            report.states()
                    .forEach((group, latest) -> reports.merge(
                            group, latest, (first, second) -> first.sequence() > second.sequence() ? first : second));
            return Effect().none();
        }
        return Clock.now() - consider.arrivedAt() > PETITION_LIFE_MILLIS
                ? Effect().none()
                : persist(Directory.decide(catalog, petition.request(), petition.instruction()), () -> {});
    }

    private Effect<Amendment, Optional<Catalog>> takeReports(Catalog catalog) {
        Instruction report = new Instruction.Report(Map.copyOf(reports));
        reports.clear();
        return persist(Directory.decide(catalog, Directory.NO_RECEIPT, report), () -> {});
    }

    private Effect<Amendment, Optional<Catalog>> persist(Optional<Amendment> decided, Runnable then) {
        if (decided.isEmpty()) {
            return Effect().none();
        }
        return Effect().persist(decided.get()).thenRun(() -> {
            link.broadcast(new ControlMessage.Amended(decided.get()));
            then.run();
        });
    }

    private Catalog known() {
        return requireNonNull(state.catalog());
    }
}
