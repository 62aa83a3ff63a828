package farthing.protocols.proxy;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.layout.Routing;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.register.Command;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import farthing.protocols.register.Tag;
import farthing.protocols.register.UploadId;
import farthing.protocols.register.Version;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Reach;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One node's proxy: runs operations against the replicas that its views name. Each operation calls back exactly once.
 * Times are milliseconds on a clock that never goes back.
 */
public final class Proxy {
    /** How often {@link #tick} should be called while {@link #needsTicks}. */
    public static final Duration TICK = Duration.ofMillis(20);

    /** What a proxy asks of its surroundings. */
    public interface Effects {
        /** Must not call back into the proxy, even when the replica is on this node. */
        void send(NodeId to, Request request);
    }

    /** Hears that a write is about to replace a large object. It may start operations. */
    public interface Displacing {
        void manifest(GroupId group, Key key, UploadId upload);
    }

    private final ProxyContext context;
    private final Repairs repairs;
    private final Sweeps sweeps;
    private final Manner manner;

    /** The boot must be higher each time that the node starts. */
    public Proxy(NodeId self, String site, long boot, Peers peers, ProxyLimits limits, Effects effects) {
        this.context = new ProxyContext(self, site, boot, peers, limits, effects);
        this.repairs = new Repairs(context);
        this.sweeps = new Sweeps(context);
        this.manner = Manner.LOCAL;
    }

    private Proxy(Proxy same, Manner manner) {
        this.context = same.context;
        this.repairs = same.repairs;
        this.sweeps = same.sweeps;
        this.manner = manner;
    }

    /** The same proxy, for operations that go another way. */
    public Proxy in(Manner other) {
        return new Proxy(this, other);
    }

    /** Milliseconds since 1970. They order an eventual bucket's concurrent writes, and may be wrong. */
    public void useWallClock(LongSupplier clock) {
        context.wallClock = clock;
    }

    /** In a cached bucket, the site cache takes the place of spares for the small objects that reads fetch. */
    public void keepSpares(long bucket, Duration idle, boolean cached) {
        context.views.keepSpares(bucket, idle, cached);
    }

    public void onDisplacing(Displacing listener) {
        context.displacing = listener;
    }

    /** Keeps the view if it is newer. A group with no view at all counts as deleted. */
    public void learn(GroupId group, View view) {
        context.views.learn(group, view);
    }

    public void route(long bucket, Routing routing) {
        context.views.route(bucket, routing);
    }

    public void forgetBuckets(Predicate<Long> isDeleted) {
        context.views.forget(isDeleted);
    }

    /**
     * Reads a value.
     *
     * @param held an earlier result for this key, or {@link Found#NOTHING}; while it is current, no value is fetched
     */
    public void get(GroupId group, Key key, Found held, long now, Consumer<Outcome<Found>> then) {
        if (admit(now, 0, then)) {
            read(group, key, Read.Purpose.VALUE, held, then);
        }
    }

    public void head(GroupId group, Key key, long now, Consumer<Outcome<Found>> then) {
        if (admit(now, 0, then)) {
            read(group, key, Read.Purpose.VERSION, Found.NOTHING, then);
        }
    }

    public void put(GroupId group, Key key, ObjectInfo info, Bytes value, long now, Consumer<Outcome<Version>> then) {
        write(writing(group, key, info, value), value.size(), now, then);
    }

    /** Chooses a write's version, and sends it to nobody. */
    public void reserve(
            GroupId group, Key key, ObjectInfo info, Bytes value, long now, Consumer<Outcome<Version>> then) {
        write(writing(group, key, info, value).choosingOnly(), 0, now, then);
    }

    /** A tag for a key that has never been written. */
    public Tag firstTag() {
        return context.newTag(1);
    }

    /** The tag must be one that this proxy chose. The new one has the same counter. */
    public Tag tagAbove(Tag own) {
        return context.newTag(own.counter());
    }

    /** Writes a version that was chosen earlier. Its tag must not be below a tombstone that may have been purged. */
    public void send(GroupId group, Key key, Version version, Bytes value, long now, Consumer<Outcome<Version>> then) {
        write(writing(group, key, version.info(), value).keeping(version), value.size(), now, then);
    }

    /** Counts the key's own tag too: two query quorums need not meet, and only one may have purged its tombstone. */
    public void floor(GroupId group, Key key, long now, Consumer<Outcome<Long>> then) {
        if (admit(now, 0, then)) {
            new PageQuery(context, group, new Command.ListKeys(key, Key.EMPTY, 1, false))
                    .within(manner.reach())
                    .start(
                            context.newDeadline(),
                            outcome -> then.accept(
                                    outcome instanceof Outcome.Done<PageQuery.Merged> page
                                            ? new Outcome.Done<>(page.value().floorOf(key), page.rounds())
                                            : ((Outcome.Failed<PageQuery.Merged>) outcome).retyped()));
        }
    }

    /** Finds the highest tag at any replica, if the group is stable and all of them answer. */
    public void census(GroupId group, Key key, long now, Consumer<Outcome<Tag>> then) {
        if (admit(now, 0, then)) {
            new Census(context, group, key).start(context.newDeadline(), then);
        }
    }

    public void delete(GroupId group, Key key, long now, Consumer<Outcome<Version>> then) {
        write(writing(group, key, null, null), 0, now, then);
    }

    /** Lists up to {@code limit} (at least 1) objects with the prefix that follow a position. */
    public void list(
            long bucket, int groups, Key prefix, Key after, int limit, long now, Consumer<Outcome<Listed>> then) {
        if (admit(now, 0, then)) {
            new BucketListing(context, bucket, groups, limit, manner.reach(), then).start(prefix, after);
        }
    }

    /** Makes one page of a moving group's keys stand in its new layout. */
    public void sweep(GroupId group, View.Moving view, Key after, long now, Consumer<Outcome<Swept>> then) {
        context.now = now;
        learn(group, view);
        sweeps.start(group, view, after, then);
    }

    /** Fences a closed group, and finds out whether it holds no object. */
    public void checkEmpty(GroupId group, View.Closed view, long now, Consumer<Outcome<Boolean>> then) {
        context.now = now;
        learn(group, view);
        checkEmptyAfter(Key.EMPTY, group, view, then);
    }

    /** Repairs a key in the background, unless all of the suspected replicas are down. */
    public void repair(GroupId group, Key key, Replicas suspected, long now) {
        context.now = now;
        repairs.request(group, key, suspected);
    }

    /** Tells the other replicas that this node's has dropped a spare copy. */
    public void dropped(StoreId store, Key key, Tag tag, long now) {
        context.now = now;
        new Vacating(context, store, key, tag).start(context.newDeadline(), told -> {});
    }

    public void receive(NodeId from, Reply reply, long now) {
        context.now = now;
        Round round = context.rounds.get(reply.id() & ~Round.REPEAT);
        if (round != null) {
            round.receive(from, reply.answer(), (reply.id() & Round.REPEAT) != 0);
        }
    }

    public boolean needsTicks() {
        return !context.operations.isEmpty() || !sweeps.isIdle();
    }

    public void tick(long now) {
        context.now = now;
        List.copyOf(context.operations).forEach(Operation::tick);
        sweeps.tick();
    }

    private void checkEmptyAfter(Key after, GroupId group, View.Closed view, Consumer<Outcome<Boolean>> then) {
        new PageQuery(context, group, new Command.ListKeys(Key.EMPTY, after, context.limits.sweepPageKeys(), false))
                .startIn(view, outcome -> {
                    if (outcome instanceof Outcome.Failed<PageQuery.Merged> failed) {
                        then.accept(failed.retyped());
                    } else if (outcome instanceof Outcome.Done<PageQuery.Merged> done) {
                        PageQuery.Merged page = done.value();
                        boolean empty = page.keys().values().stream()
                                .allMatch(key -> key.version().isTombstone());
                        if (empty && page.resumeAfter() != null) {
                            checkEmptyAfter(page.resumeAfter(), group, view, then);
                        } else {
                            then.accept(new Outcome.Done<>(empty, outcome.rounds()));
                        }
                    }
                });
    }

    private boolean isEventual(GroupId group, Key key) {
        return key.isContent() && context.views.of(group).isEventual();
    }

    private void read(GroupId group, Key key, Read.Purpose purpose, Found held, Consumer<Outcome<Found>> then) {
        boolean wantsValue = purpose == Read.Purpose.VALUE;
        if (!isEventual(group, key)) {
            new Read(context, group, key, purpose, held).within(manner.reach()).start(context.newDeadline(), then);
        } else if (manner.reach() == Reach.HOME) {
            new EventualRead(context, group, key, wantsValue, held).start(context.newDeadline(), then);
        } else {
            ThoroughRead.start(context, group, key, wantsValue, manner.reach(), then);
        }
    }

    private Writing writing(GroupId group, Key key, @Nullable ObjectInfo info, @Nullable Bytes value) {
        return isEventual(group, key)
                ? new EventualWrite(context, group, key, info, value, manner.destinations())
                : new Write(context, group, key, info, value, manner.reach());
    }

    private void write(Writing write, int size, long now, Consumer<Outcome<Version>> then) {
        if (admit(now, size, then)) {
            context.writeBytes += size;
            write.start(context.newDeadline(), outcome -> {
                context.writeBytes -= size;
                then.accept(outcome);
            });
        }
    }

    private <T> boolean admit(long now, long bytes, Consumer<Outcome<T>> then) {
        context.now = now;
        boolean room = context.operations.size() < context.limits.operations()
                && context.writeBytes + bytes <= context.limits.writeBytes();
        if (!room) {
            then.accept(new Outcome.Failed<>(Failure.BUSY, false, 0));
        }
        return room;
    }
}
