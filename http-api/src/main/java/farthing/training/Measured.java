package farthing.training;

import farthing.protocols.oracle.Model;
import farthing.protocols.oracle.Profile;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * One workload, and the throughput that it reached.
 *
 * @param requestsPerSecond for each write quorum, from 1 to the number of replicas
 */
public record Measured(double writeShare, long objectBytes, int clients, List<Double> requestsPerSecond) {
    public Measured {
        requestsPerSecond = List.copyOf(requestsPerSecond);
    }

    public int replicas() {
        return requestsPerSecond.size();
    }

    /** The fastest write quorum that the tolerance allows. A tie goes to the one with more copies. */
    public int best(int tolerate) {
        return Collections.max(
                Model.feasibleWriteQuorums(replicas(), tolerate),
                Comparator.<Integer>comparingDouble(this::rate).thenComparing(Comparator.naturalOrder()));
    }

    /** The share of the best throughput that a write quorum gives up. */
    double loss(int write, int tolerate) {
        return 1 - rate(write) / rate(best(tolerate));
    }

    /** What the tuner would see of this workload. That depends on the quorums that the bucket has at the time. */
    List<Profile> profiles(int tolerate) {
        return Model.feasibleWriteQuorums(replicas(), tolerate).stream()
                .map(write -> new Profile(writeShare, (double) objectBytes, rate(write)))
                .toList();
    }

    private double rate(int write) {
        return requestsPerSecond.get(write - 1);
    }
}
