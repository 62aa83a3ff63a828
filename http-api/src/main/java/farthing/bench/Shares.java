package farthing.bench;

import java.util.Arrays;
import java.util.List;

/** Deals turns to endpoints in proportion to their weights, evenly over any stretch of turns. */
final class Shares {
    private final double[] weights;
    private final double[] owed;
    private final double total;

    Shares(List<Endpoint> endpoints) {
        weights = endpoints.stream().mapToDouble(Endpoint::weight).toArray();
        owed = new double[weights.length];
        total = Arrays.stream(weights).sum();
    }

    /** The index of the endpoint that is owed most. */
    int next() {
        int chosen = 0;
        for (int index = 0; index < weights.length; index++) {
            owed[index] += weights[index];
            chosen = owed[index] > owed[chosen] ? index : chosen;
        }
        owed[chosen] -= total;
        return chosen;
    }
}
