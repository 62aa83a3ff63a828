package farthing.protocols.proxy;

import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Replicas;
import farthing.protocols.view.Placement;
import farthing.protocols.view.Poll;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** A query phase: one round for each poll of the view, side by side. */
final class Survey<A extends Answer> {
    /** How to put the question to one placement. */
    record Question(List<Integer> order, int atLeast, IntFunction<Command> command) {}

    private final class Side implements Round.Listener {
        final Poll poll;
        final Round round;
        final Map<Integer, A> answers = new TreeMap<>();

        Side(Operation<?> operation, Poll poll, Question question) {
            this.poll = poll;
            this.round = new Round(operation, poll.placement(), question.command(), this);
            round.open(question.order(), Math.max(poll.quorum(), question.atLeast()), 0);
        }

        @Override
        public boolean onAnswer(int replica, Answer answer) {
            boolean helps = type.isInstance(answer);
            if (helps) {
                answers.put(replica, type.cast(answer));
            }
            progress();
            return helps;
        }

        @Override
        public void onOverdue() {
            progress();
        }
    }

    private final Class<A> type;
    private final Consumer<Survey<A>> onQuorums;
    private final List<Side> sides = new ArrayList<>(2);

    /** The callback runs whenever there is news and every poll has its quorum, until it ends the phase. */
    Survey(Class<A> type, Consumer<Survey<A>> onQuorums) {
        this.type = type;
        this.onQuorums = onQuorums;
    }

    void open(Operation<?> operation, List<Poll> polls, Function<Placement, Question> question) {
        for (Poll poll : polls) {
            sides.add(new Side(operation, poll, question.apply(poll.placement())));
        }
    }

    /** Whether more replies are likely to come soon, given that they may carry this many bytes. */
    boolean expectsMore(long bytes) {
        return sides.stream().anyMatch(side -> side.round.expectsMore(bytes));
    }

    /** Whether any of the replicas that are named for its placement has not replied. */
    boolean awaits(Function<Placement, Replicas> wanted) {
        return sides.stream()
                .anyMatch(side -> !wanted.apply(side.poll.placement())
                        .minus(side.round.heard())
                        .isEmpty());
    }

    /** Asks every replica of the placement that takes writes. */
    void widenTarget() {
        sides.get(sides.size() - 1).round.widen();
    }

    List<Placement> placements() {
        return sides.stream().map(side -> side.poll.placement()).toList();
    }

    /** Replies by replica, from the placement at this position in {@link #placements}. */
    Map<Integer, A> answers(int side) {
        return sides.get(side).answers;
    }

    Collection<A> targetAnswers() {
        return answers(sides.size() - 1).values();
    }

    Stream<A> allAnswers() {
        return sides.stream().flatMap(side -> side.answers.values().stream());
    }

    private void progress() {
        for (Side side : sides) {
            if (side.answers.size() < side.poll.quorum()) {
                return;
            }
        }
        onQuorums.accept(this);
    }
}
