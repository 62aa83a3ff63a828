package farthing.protocols.upload;

import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Outcome;
import java.util.Collection;
import java.util.function.Consumer;
import java.util.function.Function;

/** Work on registers that has not begun yet. Once started it calls back exactly once, with the rounds of all its steps. */
public interface Task<T> {
    void start(Consumer<Outcome<T>> then);

    static <T> Task<T> done(T value) {
        return then -> then.accept(new Outcome.Done<>(value, 0));
    }

    static <T> Task<T> failed(Failure failure) {
        return then -> then.accept(new Outcome.Failed<>(failure, false, 0));
    }

    /** Runs a task for each item, a few at a time, and starts no more after one has failed. Gives their number. */
    static <T> Task<Integer> forEach(Collection<T> items, int atOnce, Function<T, Task<?>> task) {
        return then -> new Batch<>(items, atOnce, task, then).fill();
    }

    default <U> Task<U> then(Function<T, Task<U>> next) {
        return handle(outcome -> outcome instanceof Outcome.Done<T> done
                ? next.apply(done.value())
                : last -> last.accept(new Outcome.Failed<>(
                        ((Outcome.Failed<T>) outcome).failure(), ((Outcome.Failed<T>) outcome).mayApply(), 0)));
    }

    default <U> Task<U> map(Function<T, U> change) {
        return then(value -> done(change.apply(value)));
    }

    /** Goes on whether this task succeeds or fails. */
    default <U> Task<U> handle(Function<Outcome<T>, Task<U>> next) {
        return then -> start(first -> next.apply(first).start(second -> then.accept(second.after(first.rounds()))));
    }

    /** States whether the client's request may still take effect if this task fails. */
    default Task<T> mayApply(boolean mayApply) {
        return then -> start(outcome -> then.accept(
                outcome instanceof Outcome.Failed<T> failed
                        ? new Outcome.Failed<>(failed.failure(), mayApply, failed.rounds())
                        : outcome));
    }

    /** Starts work whose failure someone else makes up for. */
    default void startInBackground() {
        start(outcome -> {});
    }
}
