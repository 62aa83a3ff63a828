package farthing.actors.proxy;

import farthing.actors.link.Delivery;
import farthing.actors.link.Link;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.actors.runtime.Ticker;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.policy.EventualSettings;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Listed;
import farthing.protocols.proxy.Manner;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.proxy.Proxy;
import farthing.protocols.proxy.ProxyLimits;
import farthing.protocols.proxy.Swept;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.replication.Destinations;
import farthing.protocols.upload.Task;
import farthing.protocols.upload.Upload;
import farthing.protocols.upload.UploadTimes;
import farthing.protocols.upload.Uploads;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Reach;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;

/** Runs {@link Proxy}: feeds it requests, replies, views and ticks, and sends what it says. */
public final class ProxyActor extends AbstractBehavior<ProxyActor.Command> {
    /** What the proxy can be asked. */
    public sealed interface Command {}

    /** Fetches no value while the one that is held is current. */
    public record Read(GroupId group, Key key, Found held, CompletableFuture<Outcome<Found>> result)
            implements Command {}

    public record Head(GroupId group, Key key, CompletableFuture<Outcome<Found>> result) implements Command {}

    /** Writes with a tag just above a settled one of this proxy's, so that any write begun since then wins. */
    public record PutAbove(
            GroupId group, Key key, Tag below, ObjectInfo info, Bytes value, CompletableFuture<Outcome<Version>> result)
            implements Command {}

    public record Put(
            GroupId group,
            Key key,
            ObjectInfo info,
            Bytes value,
            Destinations destinations,
            CompletableFuture<Outcome<Version>> result)
            implements Command {}

    public record Delete(GroupId group, Key key, CompletableFuture<Outcome<Version>> result) implements Command {}

    public record ListObjects(
            Bucket bucket, Key prefix, Key after, int limit, CompletableFuture<Outcome<Listed>> result)
            implements Command {}

    public record Sweep(GroupId group, View.Moving view, Key after, CompletableFuture<Outcome<Swept>> result)
            implements Command {}

    public record CheckEmpty(GroupId group, View.Closed view, CompletableFuture<Outcome<Boolean>> result)
            implements Command {}

    public record Repair(GroupId group, Key key, Replicas suspected) implements Command {}

    public record Dropped(StoreId store, Key key, Tag tag) implements Command {}

    /** One step of a large upload or download. */
    public record OnUploads<T>(
            Bucket bucket, Manner manner, Function<Uploads, Task<T>> work, CompletableFuture<Outcome<T>> result)
            implements Command {}

    /** A transfer takes or gives up its hold on an upload's chunks. */
    public record Lease(Bucket bucket, Upload upload, boolean held) implements Command {}

    private record KeepHouse() implements Command {}

    private record Replied(Delivery<Reply> delivery) implements Command {}

    private record Announced(Delivery<ControlMessage.Announcement> delivery) implements Command {}

    private record Follow(Catalog catalog) implements Command {}

    private record Tick() implements Command {}

    private static final Duration HOUSEKEEPING = Duration.ofSeconds(1);

    private final Proxy proxy;
    private final LargeObjects large;
    private final Ticker<Command> ticker;

    private ProxyActor(ActorContext<Command> context, TimerScheduler<Command> timers, Proxy proxy, LargeObjects large) {
        super(context);
        this.proxy = proxy;
        this.large = large;
        timers.startTimerWithFixedDelay(new KeepHouse(), HOUSEKEEPING);
        this.ticker = new Ticker<>(timers, new Tick(), Proxy.TICK);
    }

    public static ActorRef<Command> start(
            Spawner spawner, ClusterState state, Link link, ProxyLimits limits, UploadTimes times) {
        Proxy proxy = new Proxy(state.self().id(), state.self().site(), state.boot(), link.peers(), limits, link::send);
        proxy.useWallClock(System::currentTimeMillis);
        LargeObjects large = new LargeObjects(proxy, state, link.peers(), times);
        ActorRef<Command> actor =
                spawner.spawn("proxy", (context, timers) -> new ProxyActor(context, timers, proxy, large));
        link.subscribe(Reply.class, delivery -> actor.tell(new Replied(delivery)));
        link.subscribe(ControlMessage.Announcement.class, delivery -> actor.tell(new Announced(delivery)));
        state.beforeEachCatalog(catalog -> actor.tell(new Follow(catalog)));
        return actor;
    }

    public static <T> CompletionStage<Outcome<T>> ask(
            ActorRef<Command> proxy, Function<CompletableFuture<Outcome<T>>, Command> command) {
        CompletableFuture<Outcome<T>> result = new CompletableFuture<>();
        proxy.tell(command.apply(result));
        return result;
    }

    @Override
    public Receive<Command> createReceive() {
        return newReceiveBuilder()
                .onAnyMessage(command -> {
                    handle(command, Clock.now());
                    return ticker.keepGoingIf(
                            proxy.needsTicks() || large.surroundings().hasTimers());
                })
                .build();
    }

    private void handle(Command command, long now) {
        if (command instanceof Replied replied) {
            proxy.receive(replied.delivery().from(), replied.delivery().open(), now);
        } else if (command instanceof Read read) {
            proxy.get(read.group(), read.key(), read.held(), now, read.result()::complete);
        } else if (command instanceof Head head) {
            proxy.head(head.group(), head.key(), now, head.result()::complete);
        } else if (command instanceof PutAbove put) {
            proxy.send(
                    put.group(),
                    put.key(),
                    new Version(proxy.tagAbove(put.below()), put.info()),
                    put.value(),
                    now,
                    put.result()::complete);
        } else if (command instanceof Put put) {
            proxy.in(new Manner(Reach.HOME, put.destinations()))
                    .put(put.group(), put.key(), put.info(), put.value(), now, put.result()::complete);
        } else if (command instanceof Delete delete) {
            proxy.delete(delete.group(), delete.key(), now, delete.result()::complete);
        } else if (command instanceof ListObjects list) {
            Bucket bucket = list.bucket();
            proxy.list(
                    bucket.id(),
                    bucket.groups().size(),
                    list.prefix(),
                    list.after(),
                    list.limit(),
                    now,
                    list.result()::complete);
        } else if (command instanceof OnUploads<?> step) {
            large.run(step);
        } else if (command instanceof Lease lease) {
            large.lease(lease);
        } else if (command instanceof KeepHouse) {
            large.keepHouse();
        } else if (command instanceof Sweep sweep) {
            proxy.sweep(sweep.group(), sweep.view(), sweep.after(), now, sweep.result()::complete);
        } else if (command instanceof CheckEmpty check) {
            proxy.checkEmpty(check.group(), check.view(), now, check.result()::complete);
        } else if (command instanceof Repair repair) {
            proxy.repair(repair.group(), repair.key(), repair.suspected(), now);
        } else if (command instanceof Dropped dropped) {
            proxy.dropped(dropped.store(), dropped.key(), dropped.tag(), now);
        } else if (command instanceof Announced announced) {
            ControlMessage.Announcement announcement = announced.delivery().open();
            proxy.learn(announcement.group(), announcement.view());
        } else if (command instanceof Follow follow) {
            follow(follow.catalog());
        } else {
            proxy.tick(now);
            large.surroundings().runDueTimers();
        }
    }

    private void follow(Catalog catalog) {
        for (Bucket bucket : catalog.buckets().values()) {
            proxy.route(bucket.id(), bucket.plan().routing());
            EventualSettings eventual = bucket.policy().eventual();
            if (eventual != null) {
                proxy.keepSpares(
                        bucket.id(),
                        Duration.ofSeconds(eventual.idleSeconds()),
                        bucket.policy().cache() != null);
            }
            for (int index = 0; index < bucket.groups().size(); index++) {
                proxy.learn(
                        bucket.groupId(index),
                        bucket.groups().get(index).state().view());
            }
        }
        proxy.forgetBuckets(catalog.deletedBuckets());
    }
}
