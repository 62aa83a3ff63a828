package farthing.training;

import com.google.protobuf.InvalidProtocolBufferException;
import farthing.protocols.oracle.Feature;
import farthing.protocols.oracle.Forest;
import farthing.protocols.oracle.Model;
import farthing.protocols.oracle.Profile;
import farthing.protocols.oracle.Tree;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tribuo.MutableDataset;
import org.tribuo.classification.Label;
import org.tribuo.classification.LabelFactory;
import org.tribuo.classification.dtree.CARTClassificationTrainer;
import org.tribuo.classification.dtree.impurity.GiniIndex;
import org.tribuo.classification.ensemble.AdaBoostTrainer;
import org.tribuo.common.tree.LeafNode;
import org.tribuo.common.tree.Node;
import org.tribuo.common.tree.SplitNode;
import org.tribuo.common.tree.TreeModel;
import org.tribuo.ensemble.EnsembleModel;
import org.tribuo.impl.ArrayExample;
import org.tribuo.protos.core.WeightedEnsembleModelProto;
import org.tribuo.provenance.SimpleDataSourceProvenance;

/** Grows trees that name the fastest write quorum. The same measurements give the same trees. */
public enum Learner {
    /** One CART tree, in which a workload counts for as much as a wrong choice would lose on it. */
    TREE,
    /** AdaBoost over smaller trees. */
    BOOSTED;

    private static final int DEPTH = 4;
    private static final int BOOSTED_DEPTH = 3;
    private static final int BOOSTING_ROUNDS = 16;
    private static final long SEED = 1;

    /** Weights here are fractions. With Tribuo's default of 5, no node would ever be split. */
    private static final float MIN_CHILD_WEIGHT = 1e-6f;

    private static final double MIN_STAKE = 1e-3;
    private static final MathContext READABLE = new MathContext(6);

    /** Held, since the JDK forgets the level of a logger that nobody refers to. */
    private static final Logger TRIBUO_LOG = Logger.getLogger("org.tribuo");

    static {
        TRIBUO_LOG.setLevel(Level.SEVERE);
    }

    public Model learn(Measurements measurements) {
        return new Model(
                measurements.replicas(),
                Model.tolerancesWithChoice(measurements.replicas()).stream()
                        .map(tolerate -> learn(measurements.workloads(), tolerate))
                        .toList());
    }

    Forest learn(List<Measured> workloads, int tolerate) {
        int first = workloads.get(0).best(tolerate);
        if (workloads.stream().allMatch(workload -> workload.best(tolerate) == first)) {
            return Forest.of(tolerate, new Tree.Leaf(first));
        }
        MutableDataset<Label> examples = examples(workloads, tolerate);
        List<Forest.Weighted> voters = this == BOOSTED ? boost(examples) : List.of();
        return voters.isEmpty()
                ? Forest.of(tolerate, convert(cart(DEPTH).train(examples)))
                : new Forest(tolerate, voters);
    }

    private static MutableDataset<Label> examples(List<Measured> workloads, int tolerate) {
        LabelFactory labels = new LabelFactory();
        MutableDataset<Label> examples =
                new MutableDataset<>(new SimpleDataSourceProvenance("measurements", labels), labels);
        String[] names = Feature.labels().toArray(String[]::new);
        for (Measured workload : workloads) {
            double stake = Model.feasibleWriteQuorums(workload.replicas(), tolerate).stream()
                    .collect(Collectors.averagingDouble(write -> workload.loss(write, tolerate)));
            for (Profile profile : workload.profiles(tolerate)) {
                double[] values = Stream.of(Feature.values())
                        .mapToDouble(feature -> feature.of(profile))
                        .toArray();
                ArrayExample<Label> example =
                        new ArrayExample<>(new Label(String.valueOf(workload.best(tolerate))), names, values);
                example.setWeight((float) Math.max(MIN_STAKE, stake));
                examples.add(example);
            }
        }
        return examples;
    }

    private static CARTClassificationTrainer cart(int depth) {
        return new CARTClassificationTrainer(depth, MIN_CHILD_WEIGHT, 0, 1, new GiniIndex(), SEED);
    }

    /** Leaves out the rounds that did no better than chance. */
    private static List<Forest.Weighted> boost(MutableDataset<Label> examples) {
        EnsembleModel<Label> ensemble =
                (EnsembleModel<Label>) new AdaBoostTrainer(cart(BOOSTED_DEPTH), BOOSTING_ROUNDS, SEED).train(examples);
        List<Float> weights = weightsOf(ensemble);
        // Tribuo stops at a tree that makes no mistake, and gives it a weight that the others could outvote.
        return IntStream.range(weights.size() < BOOSTING_ROUNDS ? weights.size() - 1 : 0, weights.size())
                .filter(round -> weights.get(round) > 0)
                .mapToObj(round -> new Forest.Weighted(
                        readable(Math.min(weights.get(round), Forest.MAX_WEIGHT)),
                        convert((TreeModel<Label>) ensemble.getModels().get(round))))
                .toList();
    }

    /** Tribuo shows them only in the serialized form. */
    private static List<Float> weightsOf(EnsembleModel<Label> ensemble) {
        try {
            return ensemble.serialize()
                    .getSerializedData()
                    .unpack(WeightedEnsembleModelProto.class)
                    .getWeightsList();
        } catch (InvalidProtocolBufferException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static Tree convert(TreeModel<Label> model) {
        return convert(model, model.getRoot());
    }

    /** Drops the questions whose answer makes no difference. */
    private static Tree convert(TreeModel<Label> model, Node<Label> node) {
        if (node instanceof SplitNode<Label> split) {
            Tree atMost = convert(model, split.getLessThanOrEqual());
            Tree above = convert(model, split.getGreaterThan());
            Feature feature = Feature.labelled(
                    model.getFeatureIDMap().get(split.getFeatureID()).getName());
            return atMost.equals(above) ? atMost : new Tree.Split(feature, readable(split.splitValue()), atMost, above);
        }
        return new Tree.Leaf(
                Integer.parseInt(((LeafNode<Label>) node).getOutput().getLabel()));
    }

    private static double readable(double value) {
        return BigDecimal.valueOf(value).round(READABLE).doubleValue();
    }
}
