package farthing.multijvm.benchmark;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Values;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/** A closed loop of 64 clients, spread over a store's nodes, on keys that all exist. */
record Mix(String name, double readShare, boolean zipf, int valueBytes, int keys) {
    static final int CLIENTS = 64;

    /** What one round gave. */
    record Result(double requestsPerSecond, double serverMicrosARequest) {}

    void fill(Store store) {
        fill(store, 0);
    }

    void fill(Store store, int firstKey) {
        byte[] value = Values.of(name, valueBytes);
        AtomicInteger next = new AtomicInteger(firstKey);
        onEachSession(store, session -> {
            for (int key = next.getAndIncrement(); key < keys; key = next.getAndIncrement()) {
                session.put(key(key), value);
            }
        });
    }

    /** The first fifth of the time, in which connections are made, is not counted. */
    Result run(Store store, Duration time) {
        byte[] value = Values.of(name, valueBytes);
        LongAdder done = new LongAdder();
        AtomicBoolean running = new AtomicBoolean(true);
        CompletableFuture<Void> load = CompletableFuture.runAsync(() -> onEachSession(store, session -> {
            for (ThreadLocalRandom random = ThreadLocalRandom.current(); running.get(); done.increment()) {
                String key = key(zipf ? zipf(random.nextDouble()) : random.nextInt(keys));
                if (random.nextDouble() >= readShare) {
                    session.put(key, value);
                } else if (session.get(key) != valueBytes) {
                    throw new AssertionError(key + " has the wrong length");
                }
            }
        }));
        Await.pause(time.dividedBy(5));
        double processor = store.processorSeconds();
        long before = done.sum();
        long start = System.nanoTime();
        Await.pause(time.minus(time.dividedBy(5)));
        long requests = done.sum() - before;
        Result result = new Result(
                requests / Load.secondsSince(start), 1e6 * (store.processorSeconds() - processor) / requests);
        running.set(false);
        load.join();
        return result;
    }

    /** The continuous form of YCSB's distribution, whose exponent is 0.99. */
    private int zipf(double uniform) {
        return Math.min(keys, (int) Math.pow(1 + uniform * (Math.pow(keys + 1, 0.01) - 1), 100)) - 1;
    }

    private String key(int number) {
        return valueBytes + "-" + number;
    }

    private static void onEachSession(Store store, Consumer<Store.Session> work) {
        Load.run(CLIENTS, CLIENTS, client -> {
            try (Store.Session session = store.connect(client % store.servers().size())) {
                work.accept(session);
            }
        });
    }
}
