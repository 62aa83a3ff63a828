package farthing.protocols.autopilot;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.layout.Layout;
import farthing.protocols.planner.CostModel;
import farthing.protocols.planner.Latency;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Planner;
import farthing.protocols.planner.Prediction;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Topology;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * All that a bucket's plans depend on.
 *
 * @param sites those that can be given a replica
 * @param limits on single sites' latency, beside the policy's own targets
 */
record Question(
        Topology topology,
        Policy policy,
        Plan present,
        Set<String> sites,
        Workload workload,
        Map<String, Latency> limits) {
    /** A workload that differs by less keeps its plans, which spares the planner. */
    private static final double SAME_WITHIN = 0.2;

    private static final double SAME_READ_RATIO_WITHIN = 0.03;

    /** The cheapest plan of all and the cheapest on the present layout, where there are any. */
    record Answer(Optional<Plan> best, Optional<Plan> rerouted) {}

    /** Runs the planner twice. */
    Answer answer() {
        Set<String> withPresent = new TreeSet<>(sites);
        withPresent.addAll(present.layout().sites());
        return new Answer(
                plan(null, sites).filter(best -> !isSameLayout(best.layout())), plan(present.layout(), withPresent));
    }

    Prediction predict(Plan plan) {
        return model().predict(plan.layout(), plan.routing());
    }

    boolean isMetBy(Prediction prediction) {
        return model().meets(prediction, policy.slo()) && firstMiss(prediction).isEmpty();
    }

    Optional<String> firstMiss(Prediction prediction) {
        return model().clients().stream()
                .filter(site -> isMissedAt(site, prediction))
                .findFirst();
    }

    /** The same, with the targets that the present plan misses eased to what it achieves. */
    Question eased() {
        Prediction achieved = predict(present);
        Map<String, Latency> eased = new TreeMap<>();
        achieved.latency().forEach((site, latency) -> eased.put(site, Targets.looser(limitAt(site), latency)));
        Slo means = new Slo(null, null, policy.slo().getMeanMs(), policy.slo().putMeanMs());
        return new Question(
                topology,
                policy.withSlo(model().meets(achieved, means) ? means : Slo.NONE),
                present,
                sites,
                workload,
                eased);
    }

    private boolean isMissedAt(String site, Prediction prediction) {
        Latency latency = requireNonNull(prediction.latency().get(site));
        Latency limit = limitAt(site);
        return latency.getMs() > limit.getMs() + Targets.ROUNDING_MS
                || latency.putMs() > limit.putMs() + Targets.ROUNDING_MS;
    }

    private Latency limitAt(String site) {
        return Targets.tighter(Targets.of(policy.slo()), limits.getOrDefault(site, Latency.UNLIMITED));
    }

    /** Those of some client sites whose targets the present plan misses. */
    List<String> missedAmong(Set<String> clients) {
        Prediction achieved = predict(present);
        return model().clients().stream()
                .filter(site -> clients.contains(site) && isMissedAt(site, achieved))
                .toList();
    }

    Question withLimits(Map<String, Latency> others) {
        return new Question(topology, policy, present, sites, workload, others);
    }

    boolean isLike(Question other) {
        Workload theirs = other.workload;
        return equals(new Question(other.topology, other.policy, other.present, other.sites, workload, other.limits))
                && isNear(workload.requestsPerSecond(), theirs.requestsPerSecond())
                && isNear((double) workload.objectBytes(), (double) theirs.objectBytes())
                && isNear((double) workload.objects(), (double) theirs.objects())
                && Math.abs(workload.readRatio() - theirs.readRatio()) <= SAME_READ_RATIO_WITHIN
                && Math.abs(workload.fetchedShare() - theirs.fetchedShare()) <= SAME_WITHIN / 2
                && workload.clients().keySet().equals(theirs.clients().keySet())
                && shiftedShare(model(), other.model()) <= SAME_WITHIN;
    }

    private Optional<Plan> plan(@Nullable Layout pinned, Set<String> among) {
        Policy asked = new Policy(
                Planner.tolerate(topology, policy),
                policy.slo(),
                workload,
                pinned,
                Map.of(),
                policy.allowedSites(),
                null);
        try {
            return Optional.of(Planner.plan(
                    topology, asked, among, present.layout().sites().get(0), limits));
        } catch (InvalidInputException none) {
            return Optional.empty();
        }
    }

    /** The order of a layout's sites means nothing, yet a change of it would be a move. */
    private boolean isSameLayout(Layout other) {
        Layout own = present.layout();
        return Set.copyOf(own.sites()).equals(Set.copyOf(other.sites()))
                && onSites(other, own.sites()).equals(own);
    }

    private static Layout onSites(Layout layout, List<String> sites) {
        return layout instanceof Layout.Cas code
                ? new Layout.Cas(sites, code.k(), code.query(), code.prewrite(), code.settleQuorum(), code.fetch())
                : new Layout.Abd(sites, layout.queryQuorum(), layout.settleQuorum());
    }

    private CostModel model() {
        return new CostModel(topology, workload, sites);
    }

    private static double shiftedShare(CostModel one, CostModel other) {
        return one.clients().stream()
                .mapToDouble(site -> Math.abs(one.share(site) - other.share(site)))
                .sum();
    }

    private static boolean isNear(double one, double other) {
        return Math.abs(one - other) <= SAME_WITHIN * Math.max(one, other);
    }
}
