package farthing.protocols.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** The only source of chance in a run. */
final class Dice {
    final SplittableRandom random;

    Dice(long seed) {
        random = new SplittableRandom(seed);
    }

    boolean oneIn(int times) {
        return random.nextInt(times) == 0;
    }

    /** Both ends are included. */
    int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    <T> List<T> pick(List<T> choices, int count) {
        List<T> left = new ArrayList<>(choices);
        List<T> picked = new ArrayList<>();
        while (picked.size() < count) {
            picked.add(left.remove(random.nextInt(left.size())));
        }
        return picked;
    }

    <T> List<T> pickSome(List<T> choices) {
        return pick(choices, between(0, choices.size()));
    }
}
