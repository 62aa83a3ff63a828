package farthing.multijvm.benchmark;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** Runs numbered requests on several threads. */
final class Load {
    private Load() {}

    /** Returns the seconds that all took. */
    static double run(int requests, int threads, IntConsumer request) {
        AtomicInteger next = new AtomicInteger();
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        long start = System.nanoTime();
        try {
            Runnable worker = () -> {
                for (int index = next.getAndIncrement(); index < requests; index = next.getAndIncrement()) {
                    request.accept(index);
                }
            };
            Stream.generate(() -> CompletableFuture.runAsync(worker, pool))
                    .limit(threads)
                    .toList()
                    .forEach(CompletableFuture::join);
            return secondsSince(start);
        } finally {
            pool.shutdownNow();
        }
    }

    static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }
}
