package farthing.actors.membership;

import farthing.actors.directory.DirectoryActor;
import farthing.actors.journal.Journal;
import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.persistence.folder.DataFolder;
import farthing.persistence.folder.Knowledge;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.founding.Greeting;
import farthing.protocols.journal.Voters;
import farthing.protocols.link.LinkMessage;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.Message;
import farthing.protocols.node.NodeId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Owns a node's copy of the catalog: gets the first, follows amendments, and catches up when it is behind. */
final class MembershipActor extends AbstractBehavior<MembershipActor.Command> {
    private static final Logger LOG = LoggerFactory.getLogger(MembershipActor.class);
    private static final int JOIN_ATTEMPTS_BEFORE_WARNING = 10;
    private static final Duration TICK = Duration.ofMillis(250);
    private static final int MAX_READS_RUNNING = 16;
    private static final long ASK_AGAIN_MILLIS = 1_000;

    sealed interface Command {}

    record Begin(Journal journal) implements Command {}

    record Received(Delivery<?> delivery) implements Command {}

    record Learn(Voters voters) implements Command {}

    record Refresh(CompletableFuture<Optional<Catalog>> result) implements Command {}

    record Await(Petitions.Awaited awaited) implements Command {}

    private record Stored(Knowledge knowledge) implements Command {}

    private record Refreshed(Optional<Catalog> catalog, List<Refresh> callers) implements Command {}

    private record Tick() implements Command {}

    record Parts(
            ClusterState state,
            Link link,
            DataFolder folder,
            Executor diskThreads,
            Membership.Start start,
            Consumer<String> refuse) {}

    private final Parts parts;
    private final Link link;
    private final TimerScheduler<Command> timers;
    private final Optional<Knowledge> remembered;
    private final Scribe scribe;
    private final Petitions petitions;
    private final List<Refresh> refreshes = new ArrayList<>();
    private @Nullable Journal journal;
    private @Nullable Entrance entrance;
    private @Nullable Knowledge known;
    private @Nullable Voters votersHeard;
    private int readsRunning;
    private long joinAttempts;
    private long nextCopyRequestAt;
    private long nextIntroductionAt;

    MembershipActor(
            ActorContext<Command> context,
            TimerScheduler<Command> timers,
            Parts parts,
            Optional<Knowledge> remembered) {
        super(context);
        this.parts = parts;
        this.link = parts.link();
        this.timers = timers;
        this.remembered = remembered;
        this.scribe = new Scribe(parts.folder(), parts.diskThreads());
        this.petitions = new Petitions(parts.state(), link);
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onAnyMessage(command -> {
                    handle(command);
                    return this;
                })
                .build();
    }

    private void handle(Command command) {
        if (command instanceof Received received) {
            receive(received.delivery().from(), received.delivery().open());
        } else if (command instanceof Begin begin) {
            begin(begin.journal());
        } else if (command instanceof Learn learn) {
            learn(learn.voters());
        } else if (command instanceof Await await) {
            petitions.add(await.awaited());
        } else if (command instanceof Refresh refresh) {
            refreshes.add(refresh);
            readJournal();
        } else if (command instanceof Refreshed refreshed) {
            readsRunning--;
            refreshed.catalog().ifPresent(this::offer);
            refreshed.callers().forEach(caller -> caller.result().complete(refreshed.catalog()));
            readJournal();
        } else if (command instanceof Stored stored) {
            if (stored.knowledge().founded()) {
                enter(stored.knowledge());
            } else if (entrance != null) {
                entrance.stored(stored.knowledge().catalog());
            }
        } else {
            tick();
        }
    }

    private void begin(Journal started) {
        journal = started;
        if (remembered.filter(Knowledge::founded).isPresent()) {
            enter(remembered.get());
        } else {
            ActorRef<Command> self = getContext().getSelf();
            entrance = new Entrance(
                    parts,
                    scribe,
                    remembered.map(Knowledge::catalog).orElse(null),
                    stored -> self.tell(new Stored(stored)));
        }
        timers.startTimerWithFixedDelay(new Tick(), Duration.ZERO, TICK);
    }

    private void enter(Knowledge first) {
        entrance = null;
        known = first;
        parts.state().publish(first.catalog(), first.voters());
        if (votersHeard != null) {
            learn(votersHeard);
        }
        introduce(first, true);
    }

    private void tick() {
        scribe.retry();
        petitions.review();
        if (entrance != null) {
            entrance.tick();
        } else if (known != null && Clock.now() >= nextIntroductionAt) {
            introduce(known, false);
        }
    }

    /** Calls the seeds that no known peer answers for, and asks the directory to list this node as it is. */
    private void introduce(Knowledge knowledge, boolean toAll) {
        nextIntroductionAt = Clock.now() + ASK_AGAIN_MILLIS;
        Member self = parts.state().self();
        for (Address seed : parts.start().seeds()) {
            if (!seed.equals(self.address()) && (toAll || !link.peers().isUpAt(seed))) {
                link.greet(seed, welcome(knowledge));
            }
        }
        NodeEntry entry = knowledge.catalog().nodes().get(self.id());
        if (entry != null && entry.status() == NodeEntry.Status.REMOVED) {
            parts.refuse()
                    .accept(
                            "node " + self.id()
                                    + " has been removed from the cluster; with an empty data folder it can join as a new node");
        } else if (entry == null
                || entry.status() == NodeEntry.Status.REPLACED
                || !entry.member().equals(self)) {
            if (++joinAttempts == JOIN_ATTEMPTS_BEFORE_WARNING) {
                LOG.warn(
                        "Not listed yet: joining needs a majority of the journal's voters, {}",
                        knowledge.voters().nodes());
            }
            link.instruct(new Instruction.Join(self, parts.start().topology()));
        }
    }

    private void receive(NodeId from, Message message) {
        if (message instanceof LinkMessage.Ping ping) {
            if (ping.news().voters() != null && known != null) {
                learn(ping.news().voters());
            }
            requestCopyIfBehind(from, ping.news().catalogVersion());
        }
        if (entrance != null) {
            entrance.receive(message);
        } else if (known != null) {
            receiveAsMember(from, message, known);
        }
    }

    private void receiveAsMember(NodeId from, Message message, Knowledge knowledge) {
        Catalog catalog = knowledge.catalog();
        if (message instanceof ControlMessage.Amended amended) {
            if (amended.amendment().version() == catalog.version() + 1) {
                offer(catalog.amended(amended.amendment()));
            } else {
                requestCopyIfBehind(from, amended.amendment().version());
            }
        } else if (message instanceof ControlMessage.CatalogCopy copy) {
            offer(copy.catalog());
        } else if (message instanceof ControlMessage.CatalogWanted wanted && wanted.version() < catalog.version()) {
            link.send(from, new ControlMessage.CatalogCopy(catalog));
        } else if (message instanceof Greeting.Hello hello) {
            link.greet(hello.sender().address(), welcome(knowledge));
        } else if (message instanceof Greeting.Knock knock) {
            if (knock.sender().site().equals(parts.state().self().site())) {
                link.meet(catalog.cluster(), knock.sender());
            }
            link.greet(knock.sender().address(), welcome(knowledge));
        } else if (message instanceof Greeting.Welcome other && other.cluster() == catalog.cluster()) {
            link.meet(catalog.cluster(), other.sender());
        }
    }

    private void requestCopyIfBehind(NodeId peer, long theirVersion) {
        long version = known == null ? -1 : known.catalog().version();
        if (theirVersion > version && Clock.now() >= nextCopyRequestAt) {
            nextCopyRequestAt = Clock.now() + ASK_AGAIN_MILLIS;
            link.send(peer, new ControlMessage.CatalogWanted(version));
        }
    }

    private void offer(Catalog catalog) {
        if (known != null && catalog.version() > known.catalog().version()) {
            update(new Knowledge(true, catalog, known.voters()));
        }
    }

    private void learn(Voters voters) {
        if (known == null) {
            votersHeard = voters;
        } else if (voters.generation() > known.voters().generation()) {
            update(new Knowledge(true, known.catalog(), voters));
        }
    }

    private void update(Knowledge newer) {
        known = newer;
        scribe.write(newer);
        parts.state().publish(newer.catalog(), newer.voters());
        petitions.review();
    }

    /** A read that is under way may have missed what finished before a caller came, so later callers share another. */
    private void readJournal() {
        if (refreshes.isEmpty() || readsRunning >= MAX_READS_RUNNING) {
            return;
        }
        List<Refresh> callers = List.copyOf(refreshes);
        refreshes.clear();
        readsRunning++;
        CompletionStage<Optional<Catalog>> read = known == null || journal == null
                ? CompletableFuture.completedFuture(Optional.empty())
                : DirectoryActor.readLatest(journal, known.catalog());
        getContext()
                .pipeToSelf(
                        read,
                        (catalog, failure) -> new Refreshed(failure == null ? catalog : Optional.empty(), callers));
    }

    private Greeting welcome(Knowledge knowledge) {
        return new Greeting.Welcome(parts.state().self(), knowledge.catalog().cluster(), knowledge.voters());
    }
}
