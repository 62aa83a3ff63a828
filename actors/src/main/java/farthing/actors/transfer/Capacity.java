package farthing.actors.transfer;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Bounds a node's transfers, and the chunks that all of them have on the way, which take turns. */
final class Capacity {
    /** Chunks that one transfer may have on the way. */
    static final int WINDOW_CHUNKS = 16;

    /** Stays below what a link queues for one peer. */
    private static final int MAX_CHUNKS_IN_FLIGHT = 48;

    private static final int BUSY_READ_AHEAD_CHUNKS = 2;
    private static final int FEW_TRANSFERS = 4;
    private static final long HEAP_BYTES_PER_TRANSFER = 4 << 20;

    private final long maxTransfers = Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_TRANSFER;
    private final AtomicInteger transfers = new AtomicInteger();
    private final Deque<CompletableFuture<Boolean>> waiting = new ArrayDeque<>();
    private int chunksInFlight;

    boolean isFull() {
        return transfers.get() >= maxTransfers;
    }

    void transferBegan() {
        transfers.incrementAndGet();
    }

    void transferEnded() {
        transfers.decrementAndGet();
    }

    /** Chunks read ahead wait in memory for a slow client, so only a few downloads may have many. */
    int readAheadChunks() {
        return transfers.get() < FEW_TRANSFERS ? WINDOW_CHUNKS : BUSY_READ_AHEAD_CHUNKS;
    }

    /** The outer stage completes when the work has had its turn to begin. */
    <T> CompletionStage<CompletionStage<T>> inTurn(Supplier<CompletionStage<T>> work) {
        return turn().thenApply(granted -> work.get().whenComplete((result, failure) -> passOn()));
    }

    private synchronized CompletionStage<Boolean> turn() {
        if (chunksInFlight < MAX_CHUNKS_IN_FLIGHT) {
            chunksInFlight++;
            return CompletableFuture.completedFuture(true);
        }
        CompletableFuture<Boolean> turn = new CompletableFuture<>();
        waiting.add(turn);
        return turn;
    }

    private void passOn() {
        CompletableFuture<Boolean> next;
        synchronized (this) {
            next = waiting.poll();
            chunksInFlight -= next == null ? 1 : 0;
        }
        if (next != null) {
            next.complete(true);
        }
    }
}
