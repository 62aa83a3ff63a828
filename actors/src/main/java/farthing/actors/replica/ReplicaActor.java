package farthing.actors.replica;

import static java.util.Objects.requireNonNull;

import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.proxy.ProxyActor;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.RareWarning;
import farthing.actors.runtime.Spawner;
import farthing.persistence.objects.ObjectDisk;
import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.directory.Instruction;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import farthing.protocols.register.Tag;
import farthing.protocols.replica.Replica;
import farthing.protocols.replica.UpkeepTimes;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs {@link Replica}. It reads and writes on a thread of its own; syncs and compactions run beside it, so that
 * requests go on arriving and share the next sync.
 */
public final class ReplicaActor extends AbstractBehavior<ReplicaActor.Command> {
    private static final Logger LOG = LoggerFactory.getLogger(ReplicaActor.class);
    private static final long HOUSEKEEPING_MILLIS = 2_000;
    private static final long MIN_RECOVERY_PAUSE_MILLIS = 10_000;

    /** What the replica's actor receives. */
    public sealed interface Command {}

    private record Requested(Delivery<Request> delivery) implements Command {}

    private record Announced(Delivery<ControlMessage.Announcement> delivery) implements Command {}

    private record Synced(
            Replica replica, long write, @Nullable Throwable failure) implements Command {}

    private record Reclaimed(@Nullable Throwable failure) implements Command {}

    private record Tick() implements Command {}

    /** What the actor works with. */
    public record Parts(
            ClusterState state, Link link, ActorRef<ProxyActor.Command> proxy, ObjectDisk disk, UpkeepTimes times) {}

    private final RareWarning failures = new RareWarning(LOG, "The object store failed");
    private final Parts parts;
    private final Executor diskThreads;
    private final Set<StoreId> damaged = new HashSet<>();

    /** Null from a recovery that failed until one succeeds. */
    private @Nullable Replica replica;

    private boolean reclaiming;
    private long nextHousekeepingAt;
    private long nextRecoveryAt;

    private ReplicaActor(
            ActorContext<Command> context, TimerScheduler<Command> timers, Parts parts, Executor diskThreads) {
        super(context);
        this.parts = parts;
        this.diskThreads = diskThreads;
        guarded(this::load);
        timers.startTimerWithFixedDelay(new Tick(), Replica.TICK);
    }

    public static void start(Spawner spawner, Parts parts) {
        ActorRef<Command> actor = spawner.spawn(
                "replica",
                Spawner.OWN_THREAD,
                (context, timers) -> new ReplicaActor(context, timers, parts, spawner.diskThreads()));
        parts.link().subscribe(Request.class, delivery -> actor.tell(new Requested(delivery)));
        parts.link().subscribe(ControlMessage.Announcement.class, delivery -> actor.tell(new Announced(delivery)));
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onAnyMessage(command -> {
                    guarded(() -> handle(command));
                    return this;
                })
                .build();
    }

    private void handle(Command command) {
        if (command instanceof Requested requested) {
            Request request = requested.delivery().open();
            if (replica != null) {
                replica.receive(requested.delivery().from(), request);
            }
        } else if (command instanceof Synced synced) {
            // After a failed sync nobody knows what is on disk, so its replies are held until the disk is reopened.
            if (synced.failure() != null) {
                failures.report(synced.failure());
            } else if (replica != null && replica.equals(synced.replica())) {
                replica.synced(synced.write());
            }
        } else if (command instanceof Announced announced) {
            ControlMessage.Announcement announcement = announced.delivery().open();
            if (replica != null) {
                replica.learn(announcement.group(), announcement.view());
            }
        } else if (command instanceof Reclaimed reclaimed) {
            reclaiming = false;
            if (reclaimed.failure() != null) {
                failures.report(reclaimed.failure());
            }
        } else {
            tick(Clock.now());
        }
    }

    private void tick(long now) {
        if (now >= nextRecoveryAt && (replica == null || parts.disk().needsRecovery())) {
            recover();
        }
        if (replica == null) {
            return;
        }
        Catalog catalog = parts.state().catalog();
        if (catalog != null && now >= nextHousekeepingAt) {
            nextHousekeepingAt = now + HOUSEKEEPING_MILLIS;
            reportDamage(catalog);
            reclaimSpace();
            catchUp(replica, catalog);
        }
        replica.tick(now);
        // No reply waits for marks and upkeep, but after a kill their loss would cost repairs.
        parts.disk().handOver();
    }

    private void load() {
        replica = new Replica(parts.state().self().id(), parts.disk(), parts.times(), Clock.now(), new Effects());
    }

    private void recover() {
        try {
            parts.disk().recover();
            replica = null;
            load();
            LOG.info("Reopened the object store after a failure of its disk");
        } finally {
            nextRecoveryAt = Clock.now() + MIN_RECOVERY_PAUSE_MILLIS;
        }
    }

    /** Announcements can be missed, and a store is dropped only when its replica learns a later view. */
    private static void catchUp(Replica replica, Catalog catalog) {
        Map<Long, Bucket> buckets =
                catalog.buckets().values().stream().collect(Collectors.toMap(Bucket::id, bucket -> bucket));
        Predicate<Long> deleted = catalog.deletedBuckets();
        for (GroupId group : replica.groups()) {
            Bucket bucket = buckets.get(group.bucket());
            if (bucket != null) {
                replica.learn(group, bucket.groups().get(group.index()).state().view());
            } else if (deleted.test(group.bucket())) {
                replica.learn(group, new View.Gone());
            }
        }
    }

    private void reportDamage(Catalog catalog) {
        damaged.addAll(parts.disk().storesWithGaps());
        damaged.removeIf(store -> catalog.bucketWithId(store.group().bucket())
                .map(bucket ->
                        bucket.groups().get(store.group().index()).target().damagedStore() >= store.store())
                .orElse(true));
        damaged.forEach(store -> parts.link().instruct(new Instruction.Rebuild(store)));
    }

    private void reclaimSpace() {
        if (!reclaiming && parts.disk().hasSpaceToReclaim()) {
            reclaiming = true;
            getContext()
                    .pipeToSelf(
                            CompletableFuture.runAsync(parts.disk()::reclaim, diskThreads),
                            (done, failure) -> new Reclaimed(failure));
        }
    }

    private void guarded(Runnable work) {
        try {
            work.run();
        } catch (StorageException failure) {
            failures.report(failure);
        }
    }

    private final class Effects implements Replica.Effects {
        @Override
        public void send(NodeId to, Reply reply) {
            parts.link().send(to, reply);
        }

        @Override
        public void sync(long write) {
            Replica asking = requireNonNull(replica);
            getContext()
                    .pipeToSelf(
                            CompletableFuture.runAsync(parts.disk()::sync, diskThreads),
                            (done, failure) -> new Synced(asking, write, failure));
        }

        @Override
        public void repair(GroupId group, Key key, Replicas suspected) {
            parts.state().meter().repairAsked();
            parts.proxy().tell(new ProxyActor.Repair(group, key, suspected));
        }

        @Override
        public void dropped(StoreId store, Key key, Tag tag) {
            parts.proxy().tell(new ProxyActor.Dropped(store, key, tag));
        }

        @Override
        public void failed(StoreId store, StorageException failure) {
            failures.report(failure);
            if (failure.kind() == StorageException.Kind.CORRUPT) {
                damaged.add(store);
            }
        }
    }
}
