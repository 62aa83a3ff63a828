package farthing.actors.oracle;

import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.runtime.ClusterState;
import farthing.persistence.format.ModelFormats;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.StorageException;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.node.NodeId;
import farthing.protocols.oracle.Model;
import farthing.protocols.oracle.ModelMessage;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.jspecify.annotations.Nullable;

/** Makes the node's file follow the catalog, asking one peer at a time for a model that it lacks, and answers peers. */
final class ModelActor extends AbstractBehavior<ModelActor.Command> {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(200);
    private static final Duration MAX_PAUSE = Duration.ofSeconds(30);
    private static final int MAX_OFFERS = 8;

    /** How often every peer has been asked in vain before that is worth a warning. */
    private static final int QUIET_ROUNDS = 5;

    sealed interface Command {}

    record Offer(Model model, CompletableFuture<String> digest) implements Command {}

    record Settle(CompletableFuture<Void> done) implements Command {}

    record Changed() implements Command {}

    record Heard(Delivery<ModelMessage> delivery) implements Command {}

    private record AskNext() implements Command {}

    private final TimerScheduler<Command> timers;
    private final ClusterState state;
    private final Link link;
    private final ModelFile file;
    private final Map<String, Model> offers = new LinkedHashMap<>();
    private final Deque<NodeId> unasked = new ArrayDeque<>();
    private @Nullable String named;
    private int rounds;

    ModelActor(
            ActorContext<Command> context,
            TimerScheduler<Command> timers,
            ClusterState state,
            Link link,
            ModelFile file) {
        super(context);
        this.timers = timers;
        this.state = state;
        this.link = link;
        this.file = file;
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onAnyMessage(command -> {
                    if (command instanceof Offer offer) {
                        offer.digest().complete(hold(offer.model()));
                    } else if (command instanceof Heard heard) {
                        hear(heard.delivery().from(), heard.delivery().open());
                    }
                    Catalog catalog = state.catalog();
                    if (catalog != null) {
                        follow(catalog, command instanceof AskNext);
                    }
                    if (command instanceof Settle settle) {
                        settle.done().complete(null);
                    }
                    return this;
                })
                .build();
    }

    private String hold(Model model) {
        String digest = ModelFormats.digest(model);
        offers.remove(digest);
        offers.put(digest, model);
        if (offers.size() > MAX_OFFERS) {
            offers.remove(offers.keySet().iterator().next());
        }
        return digest;
    }

    private void hear(NodeId from, ModelMessage message) {
        if (message instanceof ModelMessage.ModelWanted wanted) {
            // The asker's catalog may be ahead of this one, so an offer counts too.
            file.withDigest(wanted.digest())
                    .or(() -> Optional.ofNullable(offers.get(wanted.digest())))
                    .ifPresent(model ->
                            link.send(from, new ModelMessage.ModelCopy(Bytes.wrap(ModelFormats.encode(model)))));
        } else if (message instanceof ModelMessage.ModelCopy copy) {
            try {
                hold(ModelFormats.decode(copy.record().array()));
            } catch (StorageException unusable) {
                getContext().getLog().debug("Node {} sent a model that cannot be used", from, unusable);
            }
        }
    }

    private void follow(Catalog catalog, boolean pauseIsOver) {
        String digest = catalog.modelDigest();
        boolean changed = !Objects.equals(digest, named);
        if (changed) {
            named = digest;
            rounds = 0;
            unasked.clear();
            if (digest == null) {
                file.clear();
            }
        }
        if (digest == null || file.withDigest(digest).isPresent()) {
            return;
        }
        Model offered = offers.remove(digest);
        if (offered != null) {
            file.store(digest, offered);
        } else if (changed || pauseIsOver) {
            askNext(catalog, digest);
        }
    }

    /** A round asks each peer that is up, in random order. The pauses between rounds double. */
    private void askNext(Catalog catalog, String digest) {
        if (unasked.isEmpty()) {
            if (rounds == QUIET_ROUNDS) {
                file.warnOnce(digest, "No node that answers has the installed model");
            }
            rounds++;
            List<NodeId> peers = catalog.members().stream()
                    .map(NodeEntry::id)
                    .filter(node ->
                            !node.equals(state.self().id()) && link.peers().isUp(node))
                    .collect(Collectors.toCollection(ArrayList::new));
            Collections.shuffle(peers);
            unasked.addAll(peers);
        }
        NodeId peer = unasked.poll();
        if (peer != null) {
            link.send(peer, new ModelMessage.ModelWanted(digest));
        }
        Duration pause = unasked.isEmpty() ? FIRST_PAUSE.multipliedBy(1L << Math.min(rounds, 16)) : FIRST_PAUSE;
        timers.startSingleTimer(new AskNext(), pause.compareTo(MAX_PAUSE) < 0 ? pause : MAX_PAUSE);
    }
}
