package farthing.json;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.protocols.oracle.Feature;
import farthing.protocols.oracle.Forest;
import farthing.protocols.oracle.Model;
import farthing.protocols.oracle.Tree;

/** The learned oracle's trees. */
public final class ModelJson {
    private static final double MAX_THRESHOLD = 1e15;

    private ModelJson() {}

    /** Takes a model, or a report that holds one: the answer of {@code GET /_/tuner}, or that of training. */
    public static Model read(byte[] bytes) {
        Fields document = Fields.parse(bytes, "the model");
        return read(document.names().contains("model") ? document.object("model") : document);
    }

    public static ObjectNode write(Model model) {
        ObjectNode json = Json.object().put("replicas", model.replicas());
        ArrayNode forests = json.putArray("forests");
        for (Forest forest : model.forests()) {
            ArrayNode trees =
                    forests.addObject().put("tolerate", forest.tolerate()).putArray("trees");
            for (Forest.Weighted voter : forest.trees()) {
                ObjectNode entry = trees.addObject();
                entry.set("weight", Json.number(voter.weight()));
                entry.set("tree", write(voter.tree()));
            }
        }
        return json;
    }

    public static Model read(Fields model) {
        model.allowOnly("replicas", "forests");
        return new Model(
                model.integer("replicas", 2, Model.MAX_REPLICAS),
                model.objects("forests").stream().map(ModelJson::readForest).toList());
    }

    private static Forest readForest(Fields forest) {
        forest.allowOnly("tolerate", "trees");
        return new Forest(
                forest.integer("tolerate", 0, Model.MAX_REPLICAS),
                forest.objects("trees").stream().map(ModelJson::readVoter).toList());
    }

    private static Forest.Weighted readVoter(Fields voter) {
        voter.allowOnly("weight", "tree");
        return new Forest.Weighted(
                voter.has("weight") ? voter.number("weight", 0, Forest.MAX_WEIGHT) : 1, readTree(voter.object("tree")));
    }

    private static Tree readTree(Fields node) {
        node.allowOnly("write", "feature", "threshold", "atMost", "above");
        if (node.has("write")) {
            return new Tree.Leaf(node.allowOnly("write").integer("write", 1, Model.MAX_REPLICAS));
        }
        Feature feature =
                Feature.labelled(node.oneOf("feature", Feature.labels().toArray(String[]::new)));
        return new Tree.Split(
                feature,
                node.number("threshold", 0, feature == Feature.WRITE_SHARE ? 1 : MAX_THRESHOLD),
                readTree(node.object("atMost")),
                readTree(node.object("above")));
    }

    private static ObjectNode write(Tree tree) {
        if (tree instanceof Tree.Split split) {
            ObjectNode json = Json.object().put("feature", split.feature().label());
            json.set("threshold", Json.number(split.threshold()));
            json.set("atMost", write(split.atMost()));
            json.set("above", write(split.above()));
            return json;
        }
        return Json.object().put("write", ((Tree.Leaf) tree).write());
    }
}
