package farthing.actors.membership;

import farthing.actors.journal.Journal;
import farthing.actors.link.Link;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.persistence.folder.DataFolder;
import farthing.persistence.folder.Knowledge;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.Ruling;
import farthing.protocols.founding.Greeting;
import farthing.protocols.journal.Voters;
import farthing.protocols.link.LinkMessage;
import farthing.protocols.node.Address;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/** A node's dealings with the directory, from any thread. Each stage completes within about eight seconds. */
public final class Membership {
    private final ActorRef<MembershipActor.Command> actor;
    private final CompletableFuture<String> refusal = new CompletableFuture<>();

    /**
     * How a node finds its cluster.
     *
     * @param listenFirst how long a seed listens for an existing cluster before it helps to found one
     */
    public record Start(List<Address> seeds, Topology topology, Duration listenFirst) {}

    public Membership(Spawner spawner, ClusterState state, Link link, DataFolder folder, Start start) {
        Optional<Knowledge> remembered = folder.knowledge();
        actor = spawner.spawn(
                "membership",
                (context, timers) -> new MembershipActor(
                        context,
                        timers,
                        new MembershipActor.Parts(state, link, folder, spawner.diskThreads(), start, refusal::complete),
                        remembered));
    }

    /** Begins, once all that follows the cluster's state has subscribed to it. */
    public void begin(Link link, Journal journal) {
        actor.tell(new MembershipActor.Begin(journal));
        Stream.of(
                        Greeting.class,
                        LinkMessage.Ping.class,
                        ControlMessage.Amended.class,
                        ControlMessage.CatalogWanted.class,
                        ControlMessage.CatalogCopy.class)
                .forEach(type -> link.subscribe(type, delivery -> actor.tell(new MembershipActor.Received(delivery))));
    }

    /** Completes, with the reason, if this node cannot be part of the cluster. */
    public CompletionStage<String> refusal() {
        return refusal;
    }

    public void learn(Voters voters) {
        actor.tell(new MembershipActor.Learn(voters));
    }

    /** A catalog with every amendment persisted before this call; empty if too few voters answer. */
    public CompletionStage<Optional<Catalog>> refresh() {
        CompletableFuture<Optional<Catalog>> result = new CompletableFuture<>();
        actor.tell(new MembershipActor.Refresh(result));
        return result;
    }

    public CompletionStage<Ruling> petition(Instruction instruction) {
        // Odd, so never the id that asks for no receipt.
        long request = ThreadLocalRandom.current().nextLong() | 1;
        return await(new ControlMessage.Petition(request, instruction), catalog -> catalog.rulingOn(request));
    }

    /** Waits until this node's catalog gives a ruling. */
    public CompletionStage<Ruling> await(Function<Catalog, Optional<Ruling>> ruling) {
        return await(null, ruling);
    }

    private CompletionStage<Ruling> await(
            ControlMessage.@Nullable Petition petition, Function<Catalog, Optional<Ruling>> ruling) {
        CompletableFuture<Ruling> result = new CompletableFuture<>();
        actor.tell(new MembershipActor.Await(new Petitions.Awaited(petition, ruling, result)));
        return result;
    }
}
