package farthing.protocols.directory;

import farthing.protocols.planner.Plan;
import farthing.protocols.policy.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the autopilot has done to a bucket.
 *
 * @param start the plan that the policy itself gave, which sets the default targets; null while the bucket has it
 * @param decisions the latest, oldest first
 * @param extraReplicas where an eventual bucket's targets have led it
 */
public record Steering(@Nullable Plan start, List<Decision> decisions, double extraReplicas) {
    public static final Steering NONE = new Steering(null, List.of(), 0);

    /** Keeps a full catalog within a snapshot. */
    private static final int MAX_DECISIONS = 10;

    public Steering {
        decisions = List.copyOf(decisions);
    }

    public boolean endsWithTheLikeOf(Decision decision) {
        return !decisions.isEmpty() && decision.repeats(decisions.get(decisions.size() - 1));
    }

    /** The workload that the bucket's present plan was made for, if the autopilot made it. */
    Optional<Workload> workload() {
        return start == null
                ? Optional.empty()
                : decisions.stream()
                        .filter(decision -> decision.action().changesThePlan())
                        .map(Decision::workload)
                        .reduce((earlier, later) -> later);
    }

    Steering with(Decision decision) {
        List<Decision> all = new ArrayList<>(decisions);
        all.add(decision);
        return new Steering(start, all.subList(Math.max(0, all.size() - MAX_DECISIONS), all.size()), extraReplicas);
    }

    Steering leaving(Plan present) {
        return start == null ? new Steering(present, decisions, extraReplicas) : this;
    }

    Steering restarted() {
        return new Steering(null, decisions, extraReplicas);
    }

    Steering withExtraReplicas(double chance) {
        return new Steering(start, decisions, chance);
    }
}
