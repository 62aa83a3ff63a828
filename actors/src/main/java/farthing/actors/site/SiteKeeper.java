package farthing.actors.site;

import farthing.actors.cache.CoordinatorActor;
import farthing.actors.directory.DirectoryActor;
import farthing.actors.manager.ManagerActor;
import farthing.actors.manager.Managers;
import farthing.actors.popularity.SynchronizerActor;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.PekkoConfig;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.directory.Overseer;
import farthing.protocols.directory.Stewardship;
import farthing.protocols.founding.SiteMerging;
import farthing.protocols.journal.Voters;
import farthing.protocols.node.Address;
import farthing.protocols.ring.Terms;
import farthing.protocols.view.GroupId;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.eventstream.EventStream;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.UniqueAddress;
import org.apache.pekko.remote.artery.ThisActorSystemQuarantinedEvent;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The guardian of a site system. It joins and mends the site's Pekko cluster, wakes managers and singletons, and
 * runs the directory when asked. When it stops, the system ends and a new one takes its place.
 */
final class SiteKeeper extends AbstractBehavior<SiteKeeper.Command> {
    private static final Logger LOG = LoggerFactory.getLogger(SiteKeeper.class);
    private static final Duration TICK = Duration.ofSeconds(1);
    private static final long DOWN_AFTER_MILLIS = 2_000;
    private static final long IDLE_DIRECTORY_MILLIS = 10_000;

    sealed interface Command {}

    record Petitioned(ControlMessage.Petition petition) implements Command {}

    record ClusterChanged() implements Command {}

    record Answered(GroupId group) implements Command {}

    private record Tick() implements Command {}

    private record Shunned() implements Command {}

    private record DirectoryStopped() implements Command {}

    private final ManagerActor.Parts parts;
    private final SynchronizerActor.Parts synchronizer;
    private final CoordinatorActor.Parts coordinator;
    private final ClusterState state;
    private final Cluster cluster;
    private final ActorRef<ControlMessage.Reconcile> managers;
    private final Stewardship stewardship;
    private final Vigil vigil;
    private final Map<UniqueAddress, Long> unreachableSince = new HashMap<>();
    private @Nullable SiteMerging merging;
    private @Nullable ActorRef<DirectoryActor.Command> directory;
    private long directoryNeededAt;
    private boolean offersSynchronizer;
    private boolean offersCoordinator;

    private SiteKeeper(
            ActorContext<Command> context,
            ManagerActor.Parts parts,
            SynchronizerActor.Parts synchronizer,
            CoordinatorActor.Parts coordinator) {
        super(context);
        this.parts = parts;
        this.synchronizer = synchronizer;
        this.coordinator = coordinator;
        this.state = parts.state();
        this.cluster = Cluster.get(context.getSystem());
        this.managers = Managers.start(context.getSystem(), parts);
        this.stewardship = new Stewardship(state.self().id());
        this.vigil = new Vigil(context.getSystem());
        vigil.watch(Managers.COORDINATOR_PATH);
        context.getSystem()
                .eventStream()
                .tell(new EventStream.Subscribe<>(
                        ThisActorSystemQuarantinedEvent.class,
                        context.messageAdapter(ThisActorSystemQuarantinedEvent.class, event -> new Shunned())));
    }

    static Behavior<Command> create(
            ManagerActor.Parts parts, SynchronizerActor.Parts synchronizer, CoordinatorActor.Parts coordinator) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            timers.startTimerWithFixedDelay(new Tick(), Duration.ZERO, TICK);
            return new SiteKeeper(context, parts, synchronizer, coordinator);
        }));
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onMessage(Tick.class, tick -> tick())
                .onMessage(ClusterChanged.class, changed -> merging == null ? tick() : wakeManagers())
                .onMessage(Petitioned.class, petitioned -> {
                    tellDirectory(new DirectoryActor.Consider(petitioned.petition(), Clock.now()));
                    return this;
                })
                .onMessage(Answered.class, answered -> {
                    stewardship.answered(answered.group());
                    return this;
                })
                .onMessage(DirectoryStopped.class, stopped -> {
                    directory = null;
                    return this;
                })
                .onMessage(Shunned.class, shunned -> startAfresh("a neighbour had given up on it"))
                .build();
    }

    private Behavior<Command> tick() {
        Voters voters = state.voters();
        if (voters == null || state.catalog() == null) {
            return this;
        }
        if (cluster.isTerminated() || cluster.selfMember().status().equals(MemberStatus.down())) {
            return startAfresh("it was taken for dead");
        }
        if (stewardship.isIgnored()) {
            LOG.warn(
                    "No manager answers in the site's cluster of {}",
                    cluster.state().getMembers());
            return startAfresh("its managers had stopped answering");
        }
        Optional<String> missing = vigil.tick();
        if (missing.isPresent()) {
            return startAfresh(missing.get() + " had ended");
        }
        downUnreachable();
        SiteMerging.Step step = nextMergingStep();
        if (step instanceof SiteMerging.Step.StartAfresh) {
            return startAfresh("the site had split");
        }
        if (step instanceof SiteMerging.Step.Join join) {
            cluster.join(
                    join.address().equals(state.self().address())
                            ? cluster.selfAddress()
                            : SiteSystem.pekkoAddress(join.address()));
        }
        if (Overseer.directoryHost(voters, parts.link().peers())
                .equals(state.self().id())) {
            tellDirectory(new DirectoryActor.TakeReports());
        } else if (directory != null && Clock.now() - directoryNeededAt > IDLE_DIRECTORY_MILLIS) {
            getContext().stop(directory);
        }
        return wakeManagers();
    }

    private SiteMerging.Step nextMergingStep() {
        Set<Address> clustered = new HashSet<>();
        long anchor = 0;
        for (org.apache.pekko.cluster.Member member : cluster.state().getMembers()) {
            clustered.add(SiteSystem.addressOf(member.address()));
            if (member.hasRole(PekkoConfig.STORAGE_ROLE)) {
                long incarnation = member.uniqueAddress().longUid() | 1;
                anchor = anchor == 0 ? incarnation : Math.min(anchor, incarnation);
            }
        }
        state.setSiteAnchor(anchor);
        if (merging == null) {
            merging = new SiteMerging(state.self(), Clock.now());
        }
        return merging.next(anchor, clustered, parts.link().peers().neighbours(), Clock.now());
    }

    /** Both sides of a split do this and live on, which is what lets the survivor of two keep serving. */
    private void downUnreachable() {
        Set<UniqueAddress> unreachable = cluster.state().getUnreachable().stream()
                .map(member -> member.uniqueAddress())
                .collect(Collectors.toSet());
        unreachableSince.keySet().retainAll(unreachable);
        for (UniqueAddress node : unreachable) {
            if (Clock.now() - unreachableSince.computeIfAbsent(node, first -> Clock.now()) >= DOWN_AFTER_MILLIS) {
                cluster.down(node.address());
            }
        }
    }

    private Behavior<Command> wakeManagers() {
        Catalog catalog = state.catalog();
        if (catalog != null
                && !offersSynchronizer
                && catalog.buckets().values().stream()
                        .anyMatch(bucket -> bucket.policy().eventual() != null)) {
            offersSynchronizer = true;
            vigil.watch(SynchronizerActor.offer(getContext().getSystem(), synchronizer));
        }
        if (catalog != null && !offersCoordinator && Terms.areNeeded(catalog)) {
            offersCoordinator = true;
            vigil.watch(CoordinatorActor.offer(getContext().getSystem(), coordinator));
        }
        if (catalog != null && state.siteAnchor() != 0) {
            stewardship
                    .due(catalog, parts.link().peers(), Clock.now())
                    .forEach((id, group) -> managers.tell(
                            new ControlMessage.Reconcile(id, group, state.self().id())));
        }
        return this;
    }

    private void tellDirectory(DirectoryActor.Command command) {
        if (state.catalog() == null) {
            return;
        }
        if (directory == null) {
            directory = getContext().spawnAnonymous(DirectoryActor.create(state, parts.link()));
            getContext().watchWith(directory, new DirectoryStopped());
        }
        directoryNeededAt = Clock.now();
        directory.tell(command);
    }

    private Behavior<Command> startAfresh(String reason) {
        LOG.info(
                "Node {} is joining its site's cluster again, because {}",
                state.self().id(),
                reason);
        return Behaviors.stopped();
    }
}
