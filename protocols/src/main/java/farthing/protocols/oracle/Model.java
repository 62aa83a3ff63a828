package farthing.protocols.oracle;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.layout.Quorums;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What training has learned about layouts of one size. No model can exist that gives unsafe quorums: its answers have
 * read + write = replicas + 1, and neither exceeds replicas - tolerate.
 *
 * @param forests at most one for each tolerance, in the order of their tolerances
 */
public record Model(int replicas, List<Forest> forests) {
    public static final int MAX_REPLICAS = 64;

    /** Keeps the stored form below 64 KiB. */
    public static final int MAX_NODES = 4_096;

    public Model {
        forests = forests.stream()
                .sorted(Comparator.comparingInt(Forest::tolerate))
                .toList();
        if (replicas < 2 || replicas > MAX_REPLICAS) {
            throw new InvalidInputException(
                    "a model must be for 2 to " + MAX_REPLICAS + " replicas, but is for " + replicas);
        }
        if (forests.isEmpty()) {
            throw new InvalidInputException("a model needs trees for at least one tolerance");
        }
        long nodes = forests.stream().mapToLong(Forest::nodes).sum();
        if (nodes > MAX_NODES) {
            throw new InvalidInputException(
                    "a model may have at most " + MAX_NODES + " splits and leaves, but has " + nodes);
        }
        Set<Integer> seen = new HashSet<>();
        for (Forest forest : forests) {
            if (!seen.add(forest.tolerate())) {
                throw new InvalidInputException("tolerate " + forest.tolerate() + " is given twice");
            }
            requireFeasible(replicas, forest);
        }
    }

    /** The tolerances at which there is more than one write quorum to choose from. */
    public static List<Integer> tolerancesWithChoice(int replicas) {
        return IntStream.range(0, replicas / 2).boxed().toList();
    }

    /** In rising order. */
    public static List<Integer> feasibleWriteQuorums(int replicas, int tolerate) {
        return IntStream.rangeClosed(tolerate + 1, replicas - tolerate).boxed().toList();
    }

    /** Empty if the model is for another number of replicas, or has no tree for the tolerance. */
    public Optional<Quorums> choose(Profile profile, int replicas, int tolerate) {
        return forests.stream()
                .filter(forest -> replicas == this.replicas && forest.tolerate() == tolerate)
                .findFirst()
                .map(forest -> forest.writeQuorum(profile))
                .map(write -> new Quorums(replicas + 1 - write, write));
    }

    private static void requireFeasible(int replicas, Forest forest) {
        int tolerate = forest.tolerate();
        if (!tolerancesWithChoice(replicas).contains(tolerate)) {
            throw new InvalidInputException(
                    "tolerate " + tolerate + " leaves no choice of quorums among " + replicas + " replicas");
        }
        List<Integer> feasible = feasibleWriteQuorums(replicas, tolerate);
        for (Forest.Weighted voter : forest.trees()) {
            voter.tree().answers().filter(write -> !feasible.contains(write)).forEach(write -> {
                throw new InvalidInputException("with " + replicas + " replicas and tolerate " + tolerate
                        + " a write quorum must be from " + (tolerate + 1) + " to " + (replicas - tolerate)
                        + ", but a leaf has " + write);
            });
        }
    }
}
