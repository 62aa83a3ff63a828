package farthing.multijvm.harness;

import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** Runs the same work for several items, a few at a time. */
public final class Concurrently {
    private static final int MAX_THREADS = 10;

    private Concurrently() {}

    /** Returns when all are done, and throws a {@link CompletionException} if any failed, which ends an {@link Await}. */
    public static <T> void forEach(Collection<T> items, Consumer<T> work) {
        ExecutorService threads = Executors.newFixedThreadPool(MAX_THREADS);
        try {
            CompletableFuture.allOf(items.stream()
                            .map(item -> CompletableFuture.runAsync(() -> work.accept(item), threads))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        } finally {
            threads.shutdown();
        }
    }
}
