package farthing.protocols.planner;

import java.util.Arrays;

/** A Pareto set: the options that no other matches in both latency and score, fastest first. */
final class Frontier {
    private static final Option[] NONE = {};

    private Option[] options = NONE;
    private int size;

    static Frontier start() {
        Frontier frontier = new Frontier();
        frontier.offer(Option.NOTHING, Option.NOTHING, 0, 0);
        return frontier;
    }

    int size() {
        return size;
    }

    Option get(int index) {
        return options[index];
    }

    /** Infinite if there is no option. */
    double lowestScore() {
        return size == 0 ? Double.POSITIVE_INFINITY : options[size - 1].score();
    }

    boolean fits(long writable, long pool) {
        for (int index = 0; index < size; index++) {
            if (!options[index].fits(writable, pool)) {
                return false;
            }
        }
        return true;
    }

    /** Offers each of the earlier options, followed by the step and a wait, if it stays within the limit. */
    void extend(Frontier earlier, Option step, double waitMs, double waitScore, double limitMs) {
        for (int index = 0; index < earlier.size; index++) {
            Option option = earlier.options[index];
            double latencyMs = option.latencyMs() + step.latencyMs() + waitMs;
            if (latencyMs <= limitMs) {
                offer(option, step, latencyMs, option.score() + step.score() + waitScore);
            }
        }
    }

    private void offer(Option earlier, Option step, double latencyMs, double score) {
        int position = 0;
        for (int index = 0; index < size && options[index].latencyMs() <= latencyMs; index++) {
            if (options[index].score() <= score) {
                return;
            }
            position += options[index].latencyMs() < latencyMs ? 1 : 0;
        }
        int firstKept = position;
        while (firstKept < size && options[firstKept].score() >= score) {
            firstKept++;
        }
        if (size == options.length) {
            options = Arrays.copyOf(options, 2 * size + 2);
        }
        System.arraycopy(options, firstKept, options, position + 1, size - firstKept);
        size += position + 1 - firstKept;
        options[position] = earlier.plus(step, latencyMs, score);
    }
}
