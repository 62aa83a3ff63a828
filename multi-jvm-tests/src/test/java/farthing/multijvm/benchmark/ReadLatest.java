package farthing.multijvm.benchmark;

import farthing.multijvm.harness.Await;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;

/** YCSB's workload D on one bucket: a twentieth of the requests add an object, and reads favour the newest. */
final class ReadLatest {
    static final int VALUE_BYTES = 32 << 10;
    private static final int CONNECTIONS = 8;

    private final int port;
    private final boolean hashedKeys;
    private final byte[] value = farthing.multijvm.harness.Values.of("value", VALUE_BYTES);
    private final AtomicInteger begun = new AtomicInteger();
    private final AtomicInteger written = new AtomicInteger();

    ReadLatest(int port, boolean hashedKeys) {
        this.port = port;
        this.hashedKeys = hashedKeys;
    }

    void fill(long bytes) {
        drive(() -> begun.get() < bytes / VALUE_BYTES, 1, Duration.ZERO);
    }

    /** At about 500 requests a second. */
    void runPaced(Duration time) {
        run(time, Duration.ofMillis(15));
    }

    /** Returns the requests a second. */
    double run(Duration time, Duration pause) {
        long start = System.nanoTime();
        return drive(() -> System.nanoTime() - start < time.toNanos(), 0.05, pause) / Load.secondsSince(start);
    }

    private long drive(BooleanSupplier goOn, double writeShare, Duration pause) {
        LongAdder requests = new LongAdder();
        Load.run(CONNECTIONS, CONNECTIONS, connection -> {
            try (Line line = new Line(port, farthing.multijvm.harness.AccessKey.ROOT)) {
                for (; goOn.getAsBoolean(); requests.increment()) {
                    if (ThreadLocalRandom.current().nextDouble() < writeShare) {
                        line.put(path(begun.getAndIncrement()), value);
                        written.incrementAndGet();
                    } else {
                        // Zipf with exponent 1 over the age, leaving out the writes that may still be under way.
                        int newest = written.get() - 8 * CONNECTIONS;
                        line.get(path(newest
                                - (int) Math.pow(
                                        newest, ThreadLocalRandom.current().nextDouble())));
                    }
                    Await.pause(pause);
                }
            }
        });
        return requests.sum();
    }

    private String path(int number) {
        return String.format(Locale.ROOT, "/data/%08x", hashedKeys ? number * 0x9E3779B1 : number);
    }
}
