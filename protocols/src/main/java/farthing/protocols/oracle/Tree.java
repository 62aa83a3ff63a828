package farthing.protocols.oracle;

import farthing.protocols.data.InvalidInputException;
import java.util.stream.IntStream;

/** A decision tree whose leaves are sizes of the write quorum. */
public sealed interface Tree {
    /** The most questions on the way to a leaf. */
    int MAX_DEPTH = 16;

    int writeQuorum(Profile profile);

    int depth();

    /** The leaves' answers, from left to right. */
    IntStream answers();

    record Leaf(int write) implements Tree {
        @Override
        public int writeQuorum(Profile profile) {
            return write;
        }

        @Override
        public int depth() {
            return 0;
        }

        @Override
        public IntStream answers() {
            return IntStream.of(write);
        }
    }

    record Split(Feature feature, double threshold, Tree atMost, Tree above) implements Tree {
        public Split {
            if (!Double.isFinite(threshold)) {
                throw new InvalidInputException("a tree's threshold must be finite, but is " + threshold);
            }
            requireDepth(1 + Math.max(atMost.depth(), above.depth()));
        }

        @Override
        public int writeQuorum(Profile profile) {
            return (feature.of(profile) > threshold ? above : atMost).writeQuorum(profile);
        }

        @Override
        public int depth() {
            return 1 + Math.max(atMost.depth(), above.depth());
        }

        @Override
        public IntStream answers() {
            return IntStream.concat(atMost.answers(), above.answers());
        }
    }

    static void requireDepth(int depth) {
        if (depth > MAX_DEPTH) {
            throw new InvalidInputException("a tree may be at most " + MAX_DEPTH + " questions deep");
        }
    }
}
