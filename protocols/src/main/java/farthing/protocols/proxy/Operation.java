package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Purpose;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Request;
import farthing.protocols.register.Tag;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.Reach;
import farthing.protocols.view.View;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One piece of work on one group: a series of phases under a view, begun again whenever a newer view turns up. */
abstract class Operation<T> {
    private record LostCopy(long store, int replica, Tag tag) {}

    final ProxyContext context;
    final GroupId group;

    private final List<Round> open = new ArrayList<>(2);
    private final List<LostCopy> lostCopies = new ArrayList<>(0);
    private @Nullable Consumer<Outcome<T>> caller;
    private @Nullable Runnable afterLingering;
    private View view;
    private @Nullable Reach reach;
    private boolean pinned;
    private long deadline;
    private int rounds;
    private int phaseRounds;

    Operation(ProxyContext context, GroupId group) {
        this.context = context;
        this.group = group;
        this.view = context.views.of(group);
    }

    /** Starts the first phase under {@link #view()}. */
    abstract void begin();

    /** Whether giving up now leaves a write that may still take effect. */
    boolean mayApply() {
        return false;
    }

    /** Whether its traffic is upkeep, rather than a client's or a move's. */
    boolean isUpkeep() {
        return false;
    }

    final Purpose purpose() {
        return isUpkeep() ? Purpose.UPKEEP : pinned ? Purpose.MOVE : Purpose.CLIENT;
    }

    final void start(long until, Consumer<Outcome<T>> then) {
        caller = then;
        deadline = until;
        context.operations.add(this);
        enter();
    }

    /** Starts work that belongs to one epoch, and fails rather than follow the group into another. */
    final void startIn(View only, Consumer<Outcome<T>> then) {
        pinned = true;
        view = only;
        start(context.newDeadline(), then);
    }

    /** In an eventual bucket, makes this an ABD operation with the quorums of a reach. */
    final Operation<T> within(Reach chosen) {
        reach = chosen;
        return this;
    }

    final boolean staysAtHome() {
        return reach == Reach.HOME && view.isEventual();
    }

    final View view() {
        return reach != null && view.isEventual() ? view.within(reach) : view;
    }

    /** The view as its manager made it, which replicas take as their fence. */
    final View epochView() {
        return view;
    }

    final Preferences preferences() {
        return context.preferences(group);
    }

    final void opened(Round round) {
        open.add(round);
    }

    /** Notes that the present phase needed a reply that took this many trips to another site. */
    final void waited(int trips) {
        phaseRounds = Math.max(phaseRounds, trips);
    }

    /** Ends the present phase. Rounds that have gone into the background stay open. */
    final void endPhase() {
        rounds += phaseRounds;
        phaseRounds = 0;
        open.removeIf(Round::closeUnlessInBackground);
    }

    final void noteLostCopy(Placement placement, int replica, Tag tag) {
        if (!isLostCopy(placement, replica, tag)) {
            lostCopies.add(new LostCopy(placement.store(), replica, tag));
        }
    }

    /**
     * Whether an answer shows a version that its replica has failed to deliver. That replica then counts as
     * failed, or else the damaged only copy of an unfinished write would block its key, and every move, for good.
     */
    final boolean showsLostCopy(Placement placement, int replica, Answer answer) {
        return !lostCopies.isEmpty()
                && answer instanceof Answer.Held held
                && held.payload() == null
                && isLostCopy(placement, replica, held.version().tag());
    }

    /** Sends a command that has no reply. */
    final void tell(Placement placement, Replicas replicas, IntFunction<Command> command) {
        replicas.forEach(
                replica -> context.send(Request.NO_REPLY, this, view, placement, replica, command.apply(replica)));
    }

    /** Moves to the newest known view, if that is not the present one. */
    final boolean followView() {
        View newest = context.views.of(group);
        if (newest.epoch() <= view.epoch()) {
            return false;
        }
        if (caller == null || pinned) {
            fail(Failure.SUPERSEDED);
        } else {
            view = newest;
            restart();
        }
        return true;
    }

    final void restart() {
        endPhase();
        closeRounds();
        enter();
    }

    /** Ends the operation if its time is up. Nothing is sent after the deadline: purging tombstones relies on that. */
    final boolean expire() {
        if (context.now < deadline) {
            return false;
        }
        if (afterLingering != null) {
            afterLingering.run();
        }
        fail(Failure.NO_QUORUM);
        return true;
    }

    final void tick() {
        if (context.operations.contains(this) && !expire()) {
            List.copyOf(open).forEach(Round::tick);
        }
    }

    /** Answers the caller, but stays for the replies of background rounds until {@link #end} or the time given. */
    final void succeedAndLinger(T value, long millis, Runnable atTimeout) {
        endPhase();
        deadline = context.now + millis;
        afterLingering = atTimeout;
        answer(new Outcome.Done<>(value, rounds));
    }

    final void succeed(T value) {
        end();
        answer(new Outcome.Done<>(value, rounds));
    }

    final void fail(Failure failure) {
        end();
        answer(new Outcome.Failed<>(failure, mayApply(), rounds));
    }

    final void end() {
        endPhase();
        closeRounds();
        context.operations.remove(this);
    }

    private void enter() {
        if (view instanceof View.Gone) {
            fail(Failure.NO_BUCKET);
        } else if (view instanceof View.Closed closed && !pinned) {
            awaitVerdict(closed.placement());
        } else {
            begin();
        }
    }

    /** Keeps asking, since a replica's refusal may bring the next view before the manager's announcement does. */
    private void awaitVerdict(Placement placement) {
        Command probe = new Command.QueryCounter(Key.EMPTY);
        new Round(this, placement, replica -> probe, (replica, answer) -> false)
                .open(preferences().order(placement, List.of()), placement.size(), 0);
    }

    private boolean isLostCopy(Placement placement, int replica, Tag tag) {
        return lostCopies.contains(new LostCopy(placement.store(), replica, tag));
    }

    private void closeRounds() {
        open.forEach(Round::close);
        open.clear();
    }

    private void answer(Outcome<T> outcome) {
        Consumer<Outcome<T>> waiting = caller;
        caller = null;
        if (waiting != null) {
            waiting.accept(outcome);
        }
    }
}
