package farthing.protocols.tuner;

import farthing.protocols.data.Key;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Judges each change by the rounds after it, and keeps one that was undone from being tried again soon. */
final class Trials {
    /** One bad round may be chance. */
    private static final int BAD_ROUNDS_TO_UNDO = 2;

    /** A round that is no worse than one of these is no evidence against a change. */
    private static final int ROUNDS_REMEMBERED = 5;

    private static final int FIRST_BAN_ROUNDS = 10;
    private static final int MAX_BAN_DOUBLINGS = 6;

    /** What a round says of the last change. */
    sealed interface Verdict {}

    record Stands() implements Verdict {}

    record Doubtful() implements Verdict {}

    record Undo(Setting to, double gain) implements Verdict {}

    /** The baseline is the last round before the change, and the floor the slowest of the last few. */
    private record Trial(Setting before, Setting after, Performance baseline, Performance floor) {}

    private final Map<Key, Long> keysBannedUntil = new HashMap<>();
    private final List<Double> gains = new ArrayList<>();
    private final Deque<Performance> recent = new ArrayDeque<>();
    private @Nullable Trial running;
    private long tailBannedUntil;
    private int badRounds;
    private int undone;

    void begin(Setting before, Setting after, Performance baseline) {
        running = new Trial(before, after, baseline, recent.stream().reduce(baseline, Performance::worstWith));
        badRounds = 0;
    }

    Verdict judge(Setting present, Performance now, long round, int gainSteps) {
        keysBannedUntil.values().removeIf(until -> until <= round);
        recent.add(now);
        if (recent.size() > ROUNDS_REMEMBERED) {
            recent.remove();
        }
        Trial trial = running;
        if (trial == null || !trial.after().equals(present) || !now.comparesWith(trial.baseline())) {
            running = null;
            return new Stands();
        }
        boolean worse = now.isWorseThan(trial.floor());
        if (worse && ++badRounds < BAD_ROUNDS_TO_UNDO) {
            return new Doubtful();
        }
        running = null;
        gains.add(worse ? 0 : now.gainOver(trial.baseline()));
        gains.subList(0, Math.max(0, gains.size() - gainSteps)).clear();
        if (!worse) {
            return new Stands();
        }
        // The bad rounds were the change's doing, and must not excuse the next one.
        recent.clear();
        long until = round + ((long) FIRST_BAN_ROUNDS << Math.min(undone++, MAX_BAN_DOUBLINGS));
        if (trial.before().tail().equals(present.tail())) {
            trial.before().keysChangedIn(present).forEach(key -> keysBannedUntil.put(key, until));
        } else {
            tailBannedUntil = until;
        }
        return new Undo(trial.before(), now.gainOver(trial.baseline()));
    }

    boolean bans(Key key) {
        return keysBannedUntil.containsKey(key);
    }

    boolean bansTail(long round) {
        return round < tailBannedUntil;
    }

    /** Empty until there have been that many steps. */
    OptionalDouble meanGain(int steps) {
        return gains.size() < steps
                ? OptionalDouble.empty()
                : gains.stream().mapToDouble(gain -> gain).average();
    }

    void forgetGains() {
        gains.clear();
    }
}
