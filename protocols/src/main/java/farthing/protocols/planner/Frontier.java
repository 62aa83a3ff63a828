package farthing.protocols.planner;

import java.util.Arrays;

/** A Pareto set: the options that no other matches in both latency and score, fastest first. */
final class Frontier {
    private static final Option[] NONE = {};

    private Option[] options = NONE;
    private int size;

    static Frontier start() {
        Frontier frontier = new Frontier();
        frontier.offer(Option.NOTHING, Option.NOTHING, 0);
        return frontier;
    }

    int size() {
        return size;
    }

    Option get(int index) {
        return options[index];
    }

    /** Offers each of the earlier options, followed by the step, if it stays within the limit. */
    void extend(Frontier earlier, Option step, double limitMs) {
        for (int index = 0; index < earlier.size; index++) {
            offer(earlier.options[index], step, limitMs);
        }
    }

    private void offer(Option earlier, Option step, double limitMs) {
        double latencyMs = earlier.latencyMs() + step.latencyMs();
        double score = earlier.score() + step.score();
        if (latencyMs > limitMs) {
            return;
        }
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
        options[position] = earlier.plus(step);
    }
}
