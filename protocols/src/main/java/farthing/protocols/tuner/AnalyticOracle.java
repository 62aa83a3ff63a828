package farthing.protocols.tuner;

import static java.util.Objects.requireNonNull;

import farthing.protocols.directory.Bucket;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import farthing.protocols.oracle.Profile;
import farthing.protocols.planner.CostModel;
import farthing.protocols.planner.Latency;
import farthing.protocols.planner.Prediction;
import farthing.protocols.planner.ThroughputPlans;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Topology;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/**
 * Chooses quorums by the time that a request should take: the planner's round trips, and the work that its messages
 * cause. The figures for work are rough; a trained oracle replaces them with the cluster's own.
 */
final class AnalyticOracle {
    private static final double MESSAGE_MILLIS = 0.025;
    private static final double STORE_MILLIS = 0.1;
    private static final double BYTES_PER_MILLI = 200_000;

    /** One choice of quorums, and the mean round trips that it makes clients wait for. */
    private record Choice(Quorums quorums, double getMillis, double putMillis, boolean meetsTargets) {}

    private final List<Choice> choices;
    private final int replicas;

    /** How many times over the work counts: as often as it takes to explain how long requests have waited. */
    private final double queueing;

    /** There must have been requests. */
    AnalyticOracle(Topology topology, Bucket bucket, int failures, Heat.Conditions seen) {
        List<String> sites = bucket.plan().layout().sites();

        CostModel model = new CostModel(
                topology, new Workload(seen.requestsPerSecond(), 1, 0, 0, seen.sites()), Set.copyOf(sites));
        replicas = sites.size();

        List<Choice> all = new ArrayList<>();
        for (int write = failures + 1; write <= replicas - failures; write++) {
            Layout layout = new Layout.Abd(sites, replicas + 1 - write, write);
            Prediction prediction = model.predict(layout, ThroughputPlans.routing(layout));
            all.add(new Choice(
                    new Quorums(layout.queryQuorum(), write),
                    mean(model, prediction, Latency::getMs),
                    mean(model, prediction, Latency::putMs),
                    model.meets(prediction, bucket.policy().slo())));
        }
        choices = all.stream().filter(Choice::meetsTargets).toList();
        Traffic total = seen.total();
        Profile usual = new Profile(total.writeShare(), total.meanBytes(), seen.requestsPerSecond());
        queueing = Math.max(
                1,
                all.stream()
                        .mapToDouble(
                                choice -> (seen.meanMillis() - travelMillis(choice, usual)) / workMillis(choice, usual))
                        .average()
                        .orElse(1));
    }

    /** The quorums that the failures to survive and the latency targets allow. */
    List<Quorums> allowed() {
        return choices.stream().map(Choice::quorums).toList();
    }

    Quorums choose(Profile profile) {
        return Collections.min(
                        choices,
                        Comparator.comparingDouble(
                                choice -> travelMillis(choice, profile) + queueing * workMillis(choice, profile)))
                .quorums();
    }

    private double travelMillis(Choice choice, Profile profile) {
        return (1 - profile.writeShare()) * choice.getMillis() * (1 + missing(choice))
                + profile.writeShare() * choice.putMillis();
    }

    private double workMillis(Choice choice, Profile profile) {
        double valueMillis = profile.objectBytes() / BYTES_PER_MILLI;
        double fetch = missing(choice) * (2 * MESSAGE_MILLIS + valueMillis);
        double store = choice.quorums().write() * (3 * MESSAGE_MILLIS + STORE_MILLIS + valueMillis);
        return 2 * MESSAGE_MILLIS * choice.quorums().read()
                + (1 - profile.writeShare()) * fetch
                + profile.writeShare() * store;
    }

    /** The nearest replica lacks the value unless it was in the write quorum, and then a second round fetches it. */
    private double missing(Choice choice) {
        return 1 - (double) choice.quorums().write() / replicas;
    }

    private static double mean(CostModel model, Prediction prediction, ToDoubleFunction<Latency> time) {
        return model.clients().stream()
                .mapToDouble(site -> model.share(site)
                        * time.applyAsDouble(requireNonNull(prediction.latency().get(site))))
                .sum();
    }
}
