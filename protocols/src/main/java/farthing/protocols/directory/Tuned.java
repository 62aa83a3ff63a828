package farthing.protocols.directory;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Quorums;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What the tuner has done to a bucket. The quorums that it chose for the tail are those of the bucket's plan.
 *
 * @param revision rises with each step and each new plan, so that a late instruction changes nothing
 * @param steps the latest, oldest first
 */
public record Tuned(long revision, Map<Key, Quorums> overrides, List<TuningStep> steps) {
    public static final Tuned NONE = new Tuned(0, Map.of(), List.of());

    private static final int MAX_STEPS = 20;

    public Tuned {
        overrides = Map.copyOf(overrides);
        steps = List.copyOf(steps);
    }

    Tuned after(TuningStep step, Map<Key, Quorums> newOverrides) {
        List<TuningStep> all = new ArrayList<>(steps);
        all.add(step);
        return new Tuned(revision + 1, newOverrides, all.subList(Math.max(0, all.size() - MAX_STEPS), all.size()));
    }

    Tuned cleared() {
        return equals(NONE) ? this : new Tuned(revision + 1, Map.of(), steps);
    }
}
