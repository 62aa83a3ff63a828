package farthing.training;

import farthing.protocols.data.InvalidInputException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Distinct workloads, each measured at every quorum of the same number of replicas. */
public record Measurements(int replicas, List<Measured> workloads) {
    /** Boosted trees for every tolerance of so many still fit in a model. */
    public static final int MAX_REPLICAS = 16;

    public static final int MAX_WORKLOADS = 2_000;

    public Measurements {
        workloads = List.copyOf(workloads);
        // A repeated workload would be in the training set while it is held out.
        Set<List<Number>> seen = new HashSet<>();
        for (Measured workload : workloads) {
            if (!seen.add(List.of(workload.writeShare(), workload.objectBytes(), workload.clients()))) {
                throw new InvalidInputException(
                        "the workload with writeShare " + workload.writeShare() + ", objectBytes "
                                + workload.objectBytes() + " and clients " + workload.clients() + " is given twice");
            }
        }
    }

    /** One is held out while another is learned from. */
    public static void requireCount(long workloads) {
        if (workloads < 2 || workloads > MAX_WORKLOADS) {
            throw new InvalidInputException(
                    "training needs from 2 to " + MAX_WORKLOADS + " workloads, but has " + workloads);
        }
    }
}
