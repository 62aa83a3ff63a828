package farthing.protocols.erasure;

import farthing.protocols.data.Bytes;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Prints the speed of the (5, 3) code on one thread. See docs/benchmarks.md. */
public final class ReedSolomonBenchmark {
    private static final long ROUND_NANOS = 200_000_000;
    private static final int ROUNDS = 5;
    private static final int CALLS_PER_CLOCK_READING = 32;
    private static final int HEAP_GROWING_CALLS = 20_000;

    /** Results escape to here, so that the compiler cannot drop the work. */
    static Object lastResult;

    private ReedSolomonBenchmark() {}

    public static void main(String[] arguments) {
        growHeap();
        for (int size : new int[] {1 << 20, 1 << 10, 8}) {
            byte[] content = new byte[size];
            new Random(size).nextBytes(content);
            Bytes value = Bytes.wrap(content);
            List<Bytes> all = new ReedSolomon(5, 3).encode(value);
            Map<Integer, Bytes> data = Map.of(0, all.get(0), 1, all.get(1), 2, all.get(2));
            Map<Integer, Bytes> mostlyParity = Map.of(0, all.get(0), 3, all.get(3), 4, all.get(4));
            report("encode", size, () -> new ReedSolomon(5, 3).encode(value));
            report("decode, no data fragment lost", size, () -> new ReedSolomon(5, 3).decode(data, size));
            report("decode, two data fragments lost", size, () -> new ReedSolomon(5, 3).decode(mostlyParity, size));
        }
    }

    /** The first touch of a page can cost more than coding it, so the heap must stop growing before the clock starts. */
    private static void growHeap() {
        Bytes value = Bytes.wrap(new byte[1 << 20]);
        for (int call = 0; call < HEAP_GROWING_CALLS; call++) {
            lastResult = new ReedSolomon(5, 3).encode(value);
        }
    }

    private static void report(String name, int size, Supplier<Object> call) {
        double[] warmUpThenRounds = IntStream.range(0, 2 * ROUNDS)
                .mapToDouble(round -> nanosPerCall(call))
                .toArray();
        double median = Arrays.stream(warmUpThenRounds).skip(ROUNDS).sorted().toArray()[ROUNDS / 2];
        System.out.printf(Locale.ROOT, "%-32s %,10d bytes %,10.0f ns %6.2f GB/s%n", name, size, median, size / median);
    }

    private static double nanosPerCall(Supplier<Object> call) {
        long start = System.nanoTime();
        long calls = 0;
        while (System.nanoTime() - start < ROUND_NANOS) {
            for (int repeat = 0; repeat < CALLS_PER_CLOCK_READING; repeat++) {
                lastResult = call.get();
            }
            calls += CALLS_PER_CLOCK_READING;
        }
        return (double) (System.nanoTime() - start) / calls;
    }
}
