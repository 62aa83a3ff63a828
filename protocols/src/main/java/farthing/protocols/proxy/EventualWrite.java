package farthing.protocols.proxy;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.layout.Layout;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Version;
import farthing.protocols.replication.Destinations;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A PUT or DELETE in an eventual bucket. It pins the value at the home replica and enough others, and only then tells
 * the rest: they drop the older value on hearing of it, so the new one must be durable first.
 */
final class EventualWrite extends Writing implements Relay.Listener {
    /** Leaves room for a thousand writes of one key in a millisecond before its counter runs ahead of the clock. */
    private static final long COUNTS_PER_MILLI = 1_000;

    private final @Nullable Payload payload;
    private final Destinations destinations;
    private @Nullable Relay pinning;
    private Replicas pinned = Replicas.NONE;
    private Replicas full = Replicas.NONE;
    private boolean repeated;

    /** Info and value are both null for a delete. */
    EventualWrite(
            ProxyContext context,
            GroupId group,
            Key key,
            @Nullable ObjectInfo info,
            @Nullable Bytes value,
            Destinations destinations) {
        super(context, group, key, info);
        this.payload = value == null ? null : Payload.of(value);
        this.destinations = destinations;
    }

    @Override
    void begin() {
        if (version == null) {
            HomeQuery.ask(this, new Command.QueryCounter(key), Answer.Counter.class, this::chooseTag);
        } else {
            repeated = true;
            pin(version);
        }
    }

    /** The clock orders writes that know nothing of each other. A wrong one cannot undo what this site has seen. */
    private void chooseTag(List<HomeQuery.Heard<Answer.Counter>> answers) {
        long counter = context.wallClock.getAsLong() * COUNTS_PER_MILLI;
        for (HomeQuery.Heard<Answer.Counter> heard : answers) {
            counter = Math.max(counter, heard.answer().counter() + 1);
            if (heard.answer().upload() != null) {
                context.displacing.manifest(group, key, heard.answer().upload());
            }
        }
        Version chosen = new Version(context.newTag(Math.max(1, counter)), info);
        if (payload != null && !answers.get(answers.size() - 1).answer().hasRoom()) {
            fail(Failure.FULL);
        } else if (choosingOnly) {
            succeed(chosen);
        } else {
            version = chosen;
            pin(chosen);
        }
    }

    private void pin(Version chosen) {
        Placement target = target();
        List<Integer> order = preferences().keepersFirst(target, destinations.keepers());
        Command pin = new Command.Pin(key, chosen, payload, Command.NO_STORE);
        pinned = Replicas.NONE;
        full = Replicas.NONE;
        pinning = new Relay(this, target, order, order.get(0), chosen.size(), replica -> pin, this);
        pinning.start(target.layout().settleQuorum());
    }

    @Override
    public boolean onAnswer(int replica, Answer answer) {
        if (answer instanceof Answer.Ack) {
            pinned = pinned.with(replica);
            onChange();
        } else if (answer instanceof Answer.Failed failed && failed.kind() == StorageException.Kind.FULL) {
            full = full.with(replica);
        }
        return answer instanceof Answer.Ack;
    }

    @Override
    public void onChange() {
        Relay relay = requireNonNull(pinning);
        Layout layout = target().layout();
        if (pinned.count() >= layout.settleQuorum() && !relay.awaitsHome()) {
            endPhase();
            tellTheRest(requireNonNull(version), relay.asked());
        } else if (full.minus(pinned).count() > layout.size() - layout.settleQuorum()) {
            fail(Failure.FULL);
        }
    }

    private void tellTheRest(Version chosen, Replicas askedToPin) {
        Placement target = target();
        Replicas rest = preferences().up(target).minus(pinned);
        Replicas spares = Preferences.at(target, destinations.spares()).intersection(rest);
        Replicas holders = pinned.union(spares);
        long idleMillis = context.views.idleMillis(group);
        // Surplus pins are left for a repair to release, which the lack of marks brings about.
        boolean tidy = chosen.isTombstone()
                || (!repeated && askedToPin.count() == target.layout().settleQuorum());
        Spreading spreading = new Spreading(this, target, key, chosen, pinned, holders, tidy ? pinned : Replicas.NONE);
        spreading.tellInBackground(
                rest,
                replica -> chosen.isTombstone()
                        ? new Command.Pin(key, chosen, null, Command.NO_STORE)
                        : new Command.Share(
                                key,
                                chosen,
                                holders,
                                spares.contains(replica) ? payload : null,
                                Command.NO_STORE,
                                idleMillis),
                () -> succeed(chosen),
                millis -> succeedAndLinger(chosen, millis, spreading::announce));
    }
}
