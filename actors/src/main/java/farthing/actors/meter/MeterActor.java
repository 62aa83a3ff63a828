package farthing.actors.meter;

import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.meter.Account;
import farthing.protocols.meter.Accounts;
import farthing.protocols.meter.MeterMessage;
import farthing.protocols.meter.Statement;
import farthing.protocols.node.NodeId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.jspecify.annotations.Nullable;

/** Saves this node's account, answers for it, and gathers the others' for a statement. */
public final class MeterActor extends AbstractBehavior<MeterActor.Command> {
    private static final Duration TICK = Duration.ofSeconds(1);
    private static final long SAVE_MILLIS = 10_000;
    private static final long PATIENCE_MILLIS = 2_500;

    /** Voters keep copies, so that the figures of a node that is lost for good outlive it. */
    private static final long COPY_MILLIS = 120_000;

    private static final int MAX_WAITING = 256;

    /** What the meter's actor receives. */
    public sealed interface Command {}

    private record Draw(CompletableFuture<Statement> result) implements Command {}

    private record Heard(Delivery<MeterMessage> delivery) implements Command {}

    private record Tick() implements Command {}

    /** One round of questions, for the callers that came before it began. */
    private record Gathering(long id, long deadline, Set<NodeId> silent, List<CompletableFuture<Statement>> callers) {}

    private final ClusterState state;
    private final Link link;
    private final Books books;
    private final List<CompletableFuture<Statement>> waiting = new ArrayList<>();
    private @Nullable Gathering gathering;
    private long savedAt = Clock.now();
    private long gatheredAt = Clock.now();

    private MeterActor(ActorContext<Command> context, ClusterState state, Link link, Books books) {
        super(context);
        this.state = state;
        this.link = link;
        this.books = books;
    }

    /** Gives a way to draw statements. Each shows all that the nodes which answer had done before it was asked for. */
    public static Supplier<CompletionStage<Statement>> start(
            Spawner spawner, ClusterState state, Link link, Books books) {
        ActorRef<Command> actor = spawner.spawn("meter", Spawner.DISK, (context, timers) -> {
            timers.startTimerWithFixedDelay(new Tick(), TICK);
            return new MeterActor(context, state, link, books);
        });
        link.subscribe(MeterMessage.class, delivery -> actor.tell(new Heard(delivery)));
        return () -> {
            CompletableFuture<Statement> result = new CompletableFuture<>();
            actor.tell(new Draw(result));
            return result;
        };
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onAnyMessage(command -> {
                    if (command instanceof Draw draw) {
                        admit(draw.result());
                    } else if (command instanceof Heard heard) {
                        hear(heard.delivery().from(), heard.delivery().open());
                    } else {
                        tick();
                    }
                    Catalog catalog = state.catalog();
                    if (catalog != null) {
                        finishGathering(catalog);
                        beginGathering(catalog);
                        finishGathering(catalog);
                    }
                    return this;
                })
                .build();
    }

    private void admit(CompletableFuture<Statement> caller) {
        if (waiting.size() < MAX_WAITING) {
            waiting.add(caller);
        } else {
            caller.completeExceptionally(new RejectedExecutionException("too many statements are waiting"));
        }
    }

    private void hear(NodeId from, MeterMessage message) {
        if (message instanceof MeterMessage.AccountsWanted wanted) {
            List<Account> changes =
                    balance().changesFor(wanted.known(), state.self().id(), link.peers());
            link.send(from, new MeterMessage.AccountChanges(wanted.id(), changes));
        } else if (message instanceof MeterMessage.AccountChanges answer
                && gathering != null
                && gathering.id() == answer.id()) {
            books.copy(answer.changes());
            gathering.silent().remove(from);
        }
    }

    private void tick() {
        Catalog catalog = state.catalog();
        if (catalog == null) {
            return;
        }
        state.meter().tick(catalog);
        if (Clock.now() - savedAt >= SAVE_MILLIS) {
            balance();
        }
        if (Clock.now() - gatheredAt >= COPY_MILLIS
                && gathering == null
                && catalog.voters().contains(state.self().id())) {
            admit(new CompletableFuture<>());
        }
    }

    private void beginGathering(Catalog catalog) {
        if (gathering != null || waiting.isEmpty()) {
            return;
        }
        Set<NodeId> others =
                catalog.members().stream().map(NodeEntry::id).collect(Collectors.toCollection(HashSet::new));
        others.remove(state.self().id());
        gathering = new Gathering(
                ThreadLocalRandom.current().nextLong(), Clock.now() + PATIENCE_MILLIS, others, List.copyOf(waiting));
        waiting.clear();
        MeterMessage question =
                new MeterMessage.AccountsWanted(gathering.id(), books.accounts().versions());
        others.stream().filter(link.peers()::isUp).forEach(node -> link.send(node, question));
    }

    private void finishGathering(Catalog catalog) {
        Gathering now = gathering;
        if (now != null
                && (Clock.now() >= now.deadline() || now.silent().stream().noneMatch(link.peers()::isUp))) {
            gathering = null;
            gatheredAt = Clock.now();
            Statement statement =
                    new Statement(catalog, balance(), Set.copyOf(now.silent()), System.currentTimeMillis());
            now.callers().forEach(caller -> caller.complete(statement));
        }
    }

    private Accounts balance() {
        savedAt = Clock.now();
        return books.balance();
    }
}
