package farthing.protocols.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.layout.Quorums;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class ModelTest {
    private static final Profile READS = new Profile(0.1, 1_000, 500);
    private static final Tree BY_SHARE = new Tree.Split(Feature.WRITE_SHARE, 0.5, new Tree.Leaf(4), new Tree.Leaf(2));

    @Test
    void itAnswersOnlyForItsOwnReplicasAndTolerances() {
        Model model = new Model(5, List.of(Forest.of(1, BY_SHARE)));

        assertThat(model.choose(new Profile(0.5, 0, 0), 5, 1)).contains(new Quorums(2, 4));
        assertThat(model.choose(new Profile(0.51, 0, 0), 5, 1)).contains(new Quorums(4, 2));
        assertThat(model.choose(READS, 7, 1)).isEmpty();
        assertThat(model.choose(READS, 5, 0)).isEmpty();
    }

    @Test
    void theHeavierVoteWinsAndATieKeepsMoreCopies() {
        assertThat(new Forest(1, List.of(vote(1, 2), vote(1.5, 3), vote(1, 2))).writeQuorum(READS))
                .isEqualTo(2);
        assertThat(new Forest(1, List.of(vote(2, 2), vote(2, 3))).writeQuorum(READS))
                .isEqualTo(3);
    }

    @Test
    void noModelGivesQuorumsThatItsToleranceForbids() {
        assertRefused(() -> new Model(5, List.of(Forest.of(1, new Tree.Leaf(1)))), "must be from 2 to 4");
        assertRefused(() -> new Model(4, List.of(Forest.of(1, BY_SHARE))), "a leaf has 4");
        assertRefused(() -> new Model(5, List.of(Forest.of(2, new Tree.Leaf(3)))), "leaves no choice");
        assertRefused(() -> new Model(5, List.of(Forest.of(1, BY_SHARE), Forest.of(1, BY_SHARE))), "given twice");
        assertRefused(() -> new Model(5, List.of()), "at least one tolerance");
    }

    @Test
    void treesAreBounded() {
        assertRefused(() -> vote(Double.NaN, 2), "weight");
        assertRefused(() -> new Tree.Split(Feature.OBJECT_BYTES, Double.NaN, BY_SHARE, BY_SHARE), "finite");
        assertRefused(() -> grown(Tree.MAX_DEPTH, tree -> BY_SHARE), "questions deep");
        assertRefused(() -> new Model(5, List.of(Forest.of(1, grown(11, tree -> tree)))), "at most 4096");
    }

    private static Tree grown(int levels, UnaryOperator<Tree> sibling) {
        Tree tree = BY_SHARE;
        for (int level = 0; level < levels; level++) {
            tree = new Tree.Split(Feature.OBJECT_BYTES, level, tree, sibling.apply(tree));
        }
        return tree;
    }

    private static Forest.Weighted vote(double weight, int write) {
        return new Forest.Weighted(weight, new Tree.Leaf(write));
    }

    private static void assertRefused(Runnable making, String cause) {
        assertThatThrownBy(making::run)
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause);
    }
}
