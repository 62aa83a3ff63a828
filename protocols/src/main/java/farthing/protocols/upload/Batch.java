package farthing.protocols.upload;

import farthing.protocols.proxy.Outcome;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One run of {@link Task#forEach}. */
final class Batch<T> {
    private final int size;
    private final Iterator<T> waiting;
    private final int atOnce;
    private final Function<T, Task<?>> task;
    private final Consumer<Outcome<Integer>> caller;
    private Outcome.@Nullable Failed<Integer> failure;
    private int running;
    private boolean filling;

    Batch(Collection<T> items, int atOnce, Function<T, Task<?>> task, Consumer<Outcome<Integer>> caller) {
        this.size = items.size();
        this.waiting = List.copyOf(items).iterator();
        this.atOnce = atOnce;
        this.task = task;
        this.caller = caller;
    }

    /** A task that ends at once returns to this loop, or a long batch of them would overflow the stack. */
    void fill() {
        if (filling) {
            return;
        }
        filling = true;
        while (failure == null && running < atOnce && waiting.hasNext()) {
            running++;
            task.apply(waiting.next()).start(this::ended);
        }
        filling = false;
        if (running == 0) {
            caller.accept(failure == null ? new Outcome.Done<>(size, 0) : failure);
        }
    }

    private void ended(Outcome<?> outcome) {
        running--;
        if (outcome instanceof Outcome.Failed<?> failed) {
            failure = failed.retyped();
        }
        fill();
    }
}
