package farthing.protocols.proxy;

import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Replicas;
import farthing.protocols.view.Placement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Asks as few replicas as it needs, and one more for each that fails or is late. The home replica is waited for as
 * long as it is up, since a site reads its own writes there.
 */
final class Relay {
    static final int NO_HOME = -1;

    /** Receives what the relay hears. */
    interface Listener {
        /** Returns whether the answer helped. */
        boolean onAnswer(int replica, Answer answer);

        /** Every replica has answered, or the home one has stopped being waited for. */
        default void onChange() {}
    }

    private final Operation<?> operation;
    private final Placement placement;
    private final Deque<Integer> waiting;
    private final int home;
    private final long bytes;
    private final IntFunction<Command> command;
    private final Listener listener;
    private final List<Round> rounds = new ArrayList<>();
    private Replicas asked = Replicas.NONE;
    private Replicas heard = Replicas.NONE;
    private Replicas replaced = Replicas.NONE;
    private boolean stopped;

    Relay(
            Operation<?> operation,
            Placement placement,
            List<Integer> order,
            int home,
            long bytes,
            IntFunction<Command> command,
            Listener listener) {
        this.operation = operation;
        this.placement = placement;
        this.waiting = new ArrayDeque<>(order);
        this.home = home;
        this.bytes = bytes;
        this.command = command;
        this.listener = listener;
    }

    void start(int replicas) {
        for (int count = 0; count < replicas; count++) {
            askNext();
        }
    }

    /** Asks nobody further, for as long as the phase goes on. */
    void stop() {
        stopped = true;
        rounds.forEach(Round::close);
    }

    Replicas asked() {
        return asked;
    }

    boolean awaitsHome() {
        return home != NO_HOME && !heard.contains(home) && !replaced.contains(home);
    }

    boolean hasHeardFromAll() {
        return waiting.isEmpty() && asked.minus(heard).isEmpty();
    }

    private void askNext() {
        Integer next = waiting.poll();
        if (next == null || stopped) {
            return;
        }
        int replica = next;
        asked = asked.with(replica);
        Round round = new Round(operation, placement, command, new Round.Listener() {
            @Override
            public boolean onAnswer(int from, Answer answer) {
                heard = heard.with(replica);
                boolean helped = listener.onAnswer(replica, answer);
                if (!helped && isOpen()) {
                    replace(replica);
                }
                return helped;
            }

            @Override
            public void onOverdue() {
                boolean isUp = operation.preferences().up(placement).contains(replica);
                if (!heard.contains(replica) && (replica != home || !isUp)) {
                    replace(replica);
                }
            }
        });
        rounds.add(round);
        round.open(List.of(replica), 1, bytes);
    }

    private boolean isOpen() {
        return !rounds.get(0).isClosed();
    }

    private void replace(int replica) {
        if (!replaced.contains(replica)) {
            replaced = replaced.with(replica);
            askNext();
        }
        listener.onChange();
    }
}
