package farthing.protocols.history;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/** Prints how long the checker takes on generated histories. See docs/benchmarks.md. */
public final class CheckerBenchmark {
    private CheckerBenchmark() {}

    public static void main(String[] arguments) {
        report(5000, new RandomHistories(400, 1, 12, 0, 0.33));
        report(5000, new RandomHistories(400, 20, 12, 0, 0.33));
        report(3, new RandomHistories(200_000, 3, 16, 0, 0.01));
        report(3, new RandomHistories(200_000, 1, 16, 5, 0.01));
        report(3, new RandomHistories(200_000, 1, 64, 0, 0.01));
    }

    private static void report(int histories, RandomHistories shape) {
        long totalNanos = 0;
        int linearizable = 0;
        for (int seed = 0; seed < histories; seed++) {
            List<Operation> history = shape.generate(new SplittableRandom(seed));
            long start = System.nanoTime();
            linearizable += LinearizabilityChecker.check(history) instanceof Verdict.Linearizable ? 1 : 0;
            totalNanos += System.nanoTime() - start;
        }
        System.out.printf(
                Locale.ROOT,
                "%s: %.2f ms each, %d of %d linearizable%n",
                shape,
                totalNanos / 1e6 / histories,
                linearizable,
                histories);
    }
}
