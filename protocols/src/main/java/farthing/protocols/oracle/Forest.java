package farthing.protocols.oracle;

import farthing.protocols.data.InvalidInputException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The trees for one tolerance: a single one, or the rounds of boosting. */
public record Forest(int tolerate, List<Weighted> trees) {
    public static final int MAX_TREES = 64;
    public static final double MAX_WEIGHT = 1e6;

    /** A tree, and how much its vote counts. */
    public record Weighted(double weight, Tree tree) {
        public Weighted {
            if (!(weight > 0 && weight <= MAX_WEIGHT)) {
                throw new InvalidInputException(
                        "a tree's weight must be above 0 and at most " + (long) MAX_WEIGHT + ", but is " + weight);
            }
        }
    }

    public Forest {
        trees = List.copyOf(trees);
        if (trees.isEmpty() || trees.size() > MAX_TREES) {
            throw new InvalidInputException(
                    "tolerate " + tolerate + " must have from 1 to " + MAX_TREES + " trees, but has " + trees.size());
        }
    }

    public static Forest of(int tolerate, Tree tree) {
        return new Forest(tolerate, List.of(new Weighted(1, tree)));
    }

    /** The answer with the most weight. A tie goes to the larger write quorum, which keeps more copies. */
    public int writeQuorum(Profile profile) {
        TreeMap<Integer, Double> votes = new TreeMap<>();
        trees.forEach(voter -> votes.merge(voter.tree().writeQuorum(profile), voter.weight(), Double::sum));
        return Collections.max(votes.descendingMap().entrySet(), Map.Entry.comparingByValue())
                .getKey();
    }

    /** Splits and leaves, over all trees. */
    public long nodes() {
        return trees.stream()
                .mapToLong(voter -> 2 * voter.tree().answers().count() - 1)
                .sum();
    }
}
