package farthing.bench;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Threads that run tasks in order. It adds a thread only when all are busy, and passes on what a task throws. */
final class Crew {
    private static final long STACK_BYTES = 512 << 10;

    private final int maxThreads;
    private final AtomicInteger unfinished = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> crash = new AtomicReference<>();
    private final ThreadPoolExecutor threads;

    Crew(int maxThreads) {
        this.maxThreads = maxThreads;
        this.threads = new ThreadPoolExecutor(1, maxThreads, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
            Thread thread = new Thread(null, task, "bench", STACK_BYTES);
            thread.setDaemon(true);
            return thread;
        });
    }

    /** For one thread, which bounds the queue by watching {@link #waiting}. */
    void submit(Runnable task) {
        int wanted = Math.min(unfinished.incrementAndGet(), maxThreads);
        if (wanted > threads.getCorePoolSize()) {
            threads.setCorePoolSize(wanted);
        }
        threads.execute(() -> {
            try {
                task.run();
            } catch (RuntimeException | Error failure) {
                crash.compareAndSet(null, failure);
            } finally {
                unfinished.decrementAndGet();
            }
        });
    }

    int waiting() {
        return Math.max(0, unfinished.get() - maxThreads);
    }

    boolean hasCrashed() {
        return crash.get() != null;
    }

    /** Waits for all tasks, each of which ends by a timeout of its own. */
    void finish() throws InterruptedException {
        threads.shutdown();
        threads.awaitTermination(Long.MAX_VALUE, TimeUnit.NANOSECONDS);
        Throwable failure = crash.get();
        if (failure instanceof Error error) {
            throw error;
        } else if (failure != null) {
            throw (RuntimeException) failure;
        }
    }
}
