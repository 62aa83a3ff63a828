package farthing.actors.cache;

import static java.util.Objects.requireNonNull;

import farthing.actors.link.Link;
import farthing.actors.provision.Provisioner;
import farthing.actors.proxy.ProxyActor;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Singletons;
import farthing.actors.runtime.Stages;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.ring.CacheMessage;
import farthing.protocols.ring.Coordinator;
import farthing.protocols.ring.Terms;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.PostStop;
import org.apache.pekko.actor.typed.PreRestart;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A site's cluster singleton, which runs the {@link Coordinator}. */
public final class CoordinatorActor extends AbstractBehavior<CoordinatorActor.Command> implements Coordinator.Effects {
    private static final Logger LOG = LoggerFactory.getLogger(CoordinatorActor.class);

    /** What the coordinator receives. */
    public sealed interface Command {}

    private record Tick() implements Command {}

    private record CatalogChanged() implements Command {}

    private record Arrived(NodeId from, CacheMessage.ToCoordinator message) implements Command {}

    private record LaunchEnded(NodeId node, @Nullable Throwable failure) implements Command {}

    /** What it works with on its node. These outlive it, and pass messages on to it while it runs there. */
    public static final class Parts {
        private final ClusterState state;
        private final Link link;
        private final ActorRef<ProxyActor.Command> proxy;
        private final @Nullable Provisioner provisioner;
        private final AtomicReference<@Nullable ActorRef<Command>> running = new AtomicReference<>();

        Parts(ClusterState state, Link link, ActorRef<ProxyActor.Command> proxy, @Nullable Provisioner provisioner) {
            this.state = state;
            this.link = link;
            this.proxy = proxy;
            this.provisioner = provisioner;
            link.subscribe(
                    CacheMessage.ToCoordinator.class, delivery -> tell(new Arrived(delivery.from(), delivery.open())));
            state.afterEachChange(() -> tell(new CatalogChanged()));
        }

        private void tell(Command command) {
            ActorRef<Command> actor = running.get();
            if (actor != null) {
                actor.tell(command);
            }
        }
    }

    private final Parts parts;
    private final String site;
    private final Coordinator coordinator;
    private final Janitor janitor;
    private Terms terms;

    private CoordinatorActor(ActorContext<Command> context, Parts parts) {
        super(context);
        this.parts = parts;
        this.site = parts.state.self().site();
        parts.running.set(context.getSelf());
        this.terms = Terms.of(catalog(), site);
        this.coordinator =
                new Coordinator(site, terms, new SplittableRandom(new SecureRandom().nextLong()), this, Clock.now());
        this.janitor = new Janitor(site, parts.proxy);
    }

    /** The node must have a catalog. */
    public static String offer(ActorSystem<?> system, Parts parts) {
        return Singletons.offer(
                system,
                "cache-coordinator",
                Behaviors.<Command>setup(context -> Behaviors.withTimers(timers -> {
                    timers.startTimerWithFixedDelay(new Tick(), Duration.ZERO, Coordinator.TICK);
                    return new CoordinatorActor(context, parts);
                })));
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onAnyMessage(command -> {
                    handle(command, Clock.now());
                    return this;
                })
                .onSignal(PostStop.class, stopped -> end())
                .onSignal(PreRestart.class, restarting -> end())
                .build();
    }

    @Override
    public void send(NodeId to, CacheMessage message) {
        parts.link.send(to, message);
    }

    @Override
    public List<Member> neighbours() {
        return parts.link.peers().atOwnSite();
    }

    @Override
    public Optional<Duration> launchPatience() {
        return Optional.ofNullable(parts.provisioner).map(Provisioner::patience);
    }

    @Override
    public void launch(NodeId node) {
        List<Address> seeds = Stream.concat(
                        Stream.of(parts.state.self()),
                        catalog().members().stream().map(NodeEntry::member))
                .filter(member -> member.site().equals(site))
                .map(Member::address)
                .distinct()
                .toList();
        getContext()
                .pipeToSelf(
                        requireNonNull(parts.provisioner).launch(node, seeds),
                        (done, failure) -> new LaunchEnded(node, failure));
    }

    @Override
    public void stop(NodeId node) {
        if (parts.provisioner != null) {
            parts.provisioner.stop(node);
        }
    }

    @Override
    public void gaveUp(NodeId node, String reason, Duration pause) {
        LOG.warn(
                "Cache node {} did not start at {}: {}. The next try is in {} s.",
                node,
                site,
                reason,
                pause.toSeconds());
    }

    private void handle(Command command, long now) {
        if (command instanceof Arrived arrived) {
            coordinator.receive(arrived.from(), arrived.message(), now);
        } else if (command instanceof CatalogChanged) {
            terms = Terms.of(catalog(), site);
            coordinator.follow(terms, now);
        } else if (command instanceof Tick) {
            coordinator.tick(now);
            janitor.tick(catalog(), terms, now);
        } else if (command instanceof LaunchEnded ended && ended.failure() != null) {
            Throwable cause = Stages.causeOf(ended.failure());
            coordinator.launchFailed(ended.node(), String.valueOf(cause.getMessage()), now);
        }
    }

    private Behavior<Command> end() {
        parts.running.compareAndSet(getContext().getSelf(), null);
        coordinator.end();
        return this;
    }

    private Catalog catalog() {
        return requireNonNull(parts.state.catalog());
    }
}
