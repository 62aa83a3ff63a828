package farthing.actors.transfer;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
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

    /** A bucket without its quorums keeps each turn until the deadline, and must leave some for the others. */
    private static final int MAX_CHUNKS_IN_FLIGHT_PER_BUCKET = 32;

    /** Enough to keep nearby replicas busy. More would only queue ahead of small requests. */
    private static final int MIN_CHUNKS_IN_FLIGHT_PER_BUCKET = 6;

    private static final long ROUND_TRIP_MILLIS_PER_CHUNK = 2;

    private static final int BUSY_READ_AHEAD_CHUNKS = 2;
    private static final int FEW_TRANSFERS = 4;
    private static final long HEAP_BYTES_PER_TRANSFER = 4 << 20;

    private record Turn(long bucket, long limit, CompletableFuture<Boolean> granted) {}

    private final long maxTransfers = Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_TRANSFER;
    private final AtomicInteger transfers = new AtomicInteger();
    private final List<Turn> waiting = new ArrayList<>();
    private final List<Long> bucketsOfChunksInFlight = new ArrayList<>();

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

    /** The outer stage completes when the work has had its turn to begin. The round trip is to the bucket's farthest replica. */
    <T> CompletionStage<CompletionStage<T>> inTurn(long bucket, Duration roundTrip, Supplier<CompletionStage<T>> work) {
        long limit = Math.min(
                MAX_CHUNKS_IN_FLIGHT_PER_BUCKET,
                MIN_CHUNKS_IN_FLIGHT_PER_BUCKET + roundTrip.toMillis() / ROUND_TRIP_MILLIS_PER_CHUNK);
        Turn turn = new Turn(bucket, limit, new CompletableFuture<>());
        synchronized (this) {
            waiting.add(turn);
        }
        grantOne();
        return turn.granted()
                .thenApply(granted -> work.get().whenComplete((result, failure) -> {
                    synchronized (this) {
                        bucketsOfChunksInFlight.remove(Long.valueOf(bucket));
                    }
                    grantOne();
                }));
    }

    private void grantOne() {
        takeNext().ifPresent(turn -> turn.granted().complete(true));
    }

    private synchronized Optional<Turn> takeNext() {
        Optional<Turn> next = bucketsOfChunksInFlight.size() == MAX_CHUNKS_IN_FLIGHT
                ? Optional.empty()
                : waiting.stream()
                        .filter(turn -> Collections.frequency(bucketsOfChunksInFlight, turn.bucket()) < turn.limit())
                        .findFirst();
        next.ifPresent(turn -> {
            waiting.remove(turn);
            bucketsOfChunksInFlight.add(turn.bucket());
        });
        return next;
    }
}
