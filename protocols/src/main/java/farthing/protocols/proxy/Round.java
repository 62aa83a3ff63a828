package farthing.protocols.proxy;

import farthing.protocols.data.StorageException;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Replicas;
import farthing.protocols.view.Placement;
import farthing.protocols.view.View;
import java.util.List;
import java.util.function.IntFunction;

/** One phase at one placement: asks the preferred replicas, then the others, then again, until it is closed. */
final class Round {
    /** The lowest bit of a request's id marks a repeat, whose reply says nothing of how long the first took. */
    static final long REPEAT = 1;

    private static final long SLOW_BYTES_PER_MILLI = 4_000;
    private static final long MAX_BACKOFF_MILLIS = 1_000;
    private static final Answer LOST_COPY = new Answer.Failed(StorageException.Kind.CORRUPT);

    /** Receives what the round hears. */
    interface Listener {
        /** Returns whether the answer helped. If not, another replica is asked now, and this one again later. */
        boolean onAnswer(int replica, Answer answer);

        /** Replies are later than measured round trips explain. */
        default void onOverdue() {}
    }

    private final Operation<?> operation;
    private final ProxyContext context;
    private final Placement placement;
    private final IntFunction<Command> command;
    private final Listener listener;
    private final View view;
    private final long id;
    private final long[] firstAskedAt;

    private List<Integer> order = List.of();
    private Replicas askedFirst = Replicas.NONE;
    private Replicas asked = Replicas.NONE;
    private Replicas heard = Replicas.NONE;
    private Replicas helped = Replicas.NONE;
    private long payloadBytes;
    private long waitMillis;
    private long overdueAt;
    private boolean inBackground;
    private boolean closed;

    Round(Operation<?> operation, Placement placement, IntFunction<Command> command, Listener listener) {
        this.operation = operation;
        this.context = operation.context;
        this.placement = placement;
        this.command = command;
        this.listener = listener;
        this.view = operation.epochView();
        this.id = context.newRequestId();
        this.firstAskedAt = new long[placement.size()];
    }

    /** Asks the first few of the candidates. The size of what travels lengthens the wait for them. */
    void open(List<Integer> candidates, int first, long bytes) {
        order = candidates;
        payloadBytes = bytes;
        context.rounds.put(id, this);
        operation.opened(this);
        askAlso(Replicas.of(candidates.subList(0, Math.max(0, Math.min(first, candidates.size())))));
        waitMillis = patienceMillis();
        overdueAt = context.now + waitMillis;
    }

    /** Asks these at the outset too, without waiting any longer for them. */
    void askAlso(Replicas replicas) {
        askedFirst = askedFirst.union(replicas);
        ask(replicas.minus(asked));
    }

    void widen() {
        ask(Replicas.of(order).minus(asked));
    }

    Replicas asked() {
        return asked;
    }

    Replicas heard() {
        return heard;
    }

    boolean isClosed() {
        return closed;
    }

    boolean heardFromAllAsked() {
        return asked.minus(heard).isEmpty();
    }

    boolean expectsMore(long bytes) {
        for (int replica = 0; replica < placement.size(); replica++) {
            if (asked.minus(heard).contains(replica)
                    && context.now < firstAskedAt[replica] + patienceMillis(replica, bytes)) {
                return true;
            }
        }
        return false;
    }

    /** How long the slowest replica asked so far should take, with room to spare. */
    long patienceMillis() {
        long slowest = context.lateness.slackMillis();
        for (int replica = 0; replica < placement.size(); replica++) {
            slowest = asked.contains(replica) ? Math.max(slowest, patienceMillis(replica, payloadBytes)) : slowest;
        }
        return slowest;
    }

    private long patienceMillis(int replica, long bytes) {
        long roundTrip = context.peers.roundTrip(placement.nodes().get(replica)).toMillis();
        return roundTrip * 3 / 2 + context.lateness.slackMillis() + bytes / SLOW_BYTES_PER_MILLI;
    }

    /** From now on the round only listens. */
    void goIntoBackground() {
        inBackground = true;
    }

    boolean closeUnlessInBackground() {
        if (!inBackground) {
            close();
        }
        return closed;
    }

    void close() {
        closed = true;
        context.rounds.remove(id);
    }

    void receive(NodeId from, Answer answer, boolean toRepeat) {
        int replica = placement.nodes().indexOf(from);
        if (replica < 0 || helped.contains(replica) || operation.expire()) {
            return;
        }
        if (!inBackground && !placement.layout().sites().get(replica).equals(context.site)) {
            operation.waited(askedFirst.contains(replica) ? 1 : 2);
        }
        if (answer instanceof Answer.Refused refused) {
            context.views.learn(operation.group, refused.view());
            operation.followView();
            return;
        }
        if (!(answer instanceof Answer.Failed)) {
            context.views.confirm(operation.group, view.epoch(), from);
        }
        boolean firstAnswer = !heard.contains(replica);
        heard = heard.with(replica);
        if (firstAnswer && !toRepeat) {
            context.lateness.observe(context.now
                    - firstAskedAt[replica]
                    - context.peers.roundTrip(from).toMillis());
        }
        if (listener.onAnswer(replica, operation.showsLostCopy(placement, replica, answer) ? LOST_COPY : answer)) {
            helped = helped.with(replica);
        } else if (firstAnswer && !closed && !inBackground) {
            order.stream()
                    .filter(next -> !asked.contains(next))
                    .findFirst()
                    .ifPresent(next -> ask(Replicas.NONE.with(next)));
        }
    }

    void tick() {
        if (closed || inBackground || context.now < overdueAt || operation.followView()) {
            return;
        }
        listener.onOverdue();
        if (closed || inBackground) {
            return;
        }
        Replicas candidates = Replicas.of(order);
        Replicas fresh = candidates.minus(asked);
        boolean freshOnesAreUp =
                !fresh.intersection(operation.preferences().up(placement)).isEmpty();
        ask(freshOnesAreUp ? fresh : candidates.minus(helped));
        waitMillis = Math.max(patienceMillis(), Math.min(2 * waitMillis, MAX_BACKOFF_MILLIS));
        overdueAt = context.now + waitMillis;
    }

    private void ask(Replicas replicas) {
        replicas.minus(asked).forEach(replica -> firstAskedAt[replica] = context.now);
        replicas.forEach(replica -> context.send(
                asked.contains(replica) ? id | REPEAT : id,
                operation,
                view,
                placement,
                replica,
                command.apply(replica)));
        asked = asked.union(replicas);
    }
}
