package farthing.multijvm.harness;

import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Runs the same work for several items, each on a thread of its own. */
public final class Concurrently {
    private Concurrently() {}

    /** Returns when all are done, and throws a {@link CompletionException} if any failed, which ends an {@link Await}. */
    public static <T> void forEach(Collection<T> items, Consumer<T> work) {
        CompletableFuture.allOf(items.stream()
                        .map(item ->
                                CompletableFuture.runAsync(() -> work.accept(item), task -> new Thread(task).start()))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }
}
