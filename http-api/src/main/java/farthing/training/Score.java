package farthing.training;

import farthing.protocols.oracle.Forest;
import farthing.protocols.oracle.Model;
import farthing.protocols.oracle.Profile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * How trees do on workloads that they were not grown from. Losses are shares of the best measured throughput.
 *
 * @param accuracy how often they chose the fastest quorum
 * @param fixedLoss the mean loss of the one write quorum that is best over all workloads, for comparison
 */
public record Score(
        int tolerate, double accuracy, double meanLoss, double worstLoss, int fixedWrite, double fixedLoss) {
    private static final int MAX_FOLDS = 10;
    private static final long SEED = 1;

    /** Cross-validates: each workload is held out once, with all of its measurements. */
    public static Score heldOut(Measurements measurements, Learner learner, int tolerate) {
        List<Measured> all = new ArrayList<>(measurements.workloads());
        // In a grid's own order, one fold could take every workload of a kind.
        Collections.shuffle(all, new Random(SEED));
        int folds = Math.min(MAX_FOLDS, all.size());
        DoubleSummaryStatistics hits = new DoubleSummaryStatistics();
        DoubleSummaryStatistics losses = new DoubleSummaryStatistics();
        for (int fold = 0; fold < folds; fold++) {
            List<Measured> held = all.subList(fold * all.size() / folds, (fold + 1) * all.size() / folds);
            Forest forest = learner.learn(
                    all.stream().filter(workload -> !held.contains(workload)).toList(), tolerate);
            for (Measured workload : held) {
                for (Profile profile : workload.profiles(tolerate)) {
                    double loss = workload.loss(forest.writeQuorum(profile), tolerate);
                    hits.accept(loss == 0 ? 1 : 0);
                    losses.accept(loss);
                }
            }
        }
        ToDoubleFunction<Integer> lossIfFixed =
                write -> all.stream().collect(Collectors.averagingDouble(workload -> workload.loss(write, tolerate)));
        int fixed = Collections.min(
                Model.feasibleWriteQuorums(measurements.replicas(), tolerate), Comparator.comparingDouble(lossIfFixed));
        return new Score(
                tolerate,
                hits.getAverage(),
                losses.getAverage(),
                losses.getMax(),
                fixed,
                lossIfFixed.applyAsDouble(fixed));
    }
}
