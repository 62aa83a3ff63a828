package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Fields;
import farthing.json.Json;
import farthing.json.ModelJson;
import farthing.protocols.oracle.Forest;
import farthing.protocols.oracle.Model;
import farthing.protocols.oracle.Tree;
import farthing.training.Measured;
import farthing.training.Measurements;
import farthing.training.Score;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Words the oracle's trees, and how training went. */
final class OracleReport {
    private static final String INDENT = "  ";

    private OracleReport() {}

    /** From the answer of {@code GET /_/tuner}. */
    static void printOracle(PrintWriter out, JsonNode answer) {
        if (answer.hasNonNull("model")) {
            out.println("This node uses the learned oracle.");
            printTrees(out, ModelJson.read(Fields.of(answer.path("model"), "the model")));
        } else {
            out.println("This node uses the analytic oracle: "
                    + (answer.hasNonNull("installed")
                            ? "it lacks the installed model, and is asking the other nodes for it."
                            : "no model is installed."));
        }
    }

    static void printTraining(PrintWriter out, Measurements measurements, List<Score> scores, Model model) {
        out.println("Requests a second, by write quorum:");
        printRates(out, measurements);
        out.println();
        out.println("On held-out workloads, against the fastest quorum of each:");
        Table table = new Table("TOLERATE", "ACCURACY", "MEAN LOSS", "WORST LOSS", "BEST FIXED", "ITS MEAN LOSS");
        scores.forEach(score -> table.row(
                score.tolerate(),
                Amounts.percent(score.accuracy()),
                Amounts.percent(score.meanLoss()),
                Amounts.percent(score.worstLoss()),
                "write " + score.fixedWrite(),
                Amounts.percent(score.fixedLoss())));
        table.print(out);
        printTrees(out, model);
    }

    static ObjectNode toJson(Measurements measurements, List<Score> scores, Model model) {
        ObjectNode json =
                Json.object().put("workloads", measurements.workloads().size());
        ArrayNode heldOut = json.putArray("heldOut");
        scores.forEach(score -> heldOut.addObject()
                .put("tolerate", score.tolerate())
                .put("accuracy", score.accuracy())
                .put("meanLoss", score.meanLoss())
                .put("worstLoss", score.worstLoss())
                .put("fixedWrite", score.fixedWrite())
                .put("fixedLoss", score.fixedLoss()));
        json.set("model", ModelJson.write(model));
        return json;
    }

    private static void printRates(PrintWriter out, Measurements measurements) {
        Table table = new Table(Stream.concat(
                        Stream.of("WRITES", "SIZE", "CLIENTS"),
                        IntStream.rangeClosed(1, measurements.replicas()).mapToObj(write -> "W=" + write))
                .toArray(String[]::new));
        measurements.workloads().stream()
                .sorted(Comparator.comparingLong(Measured::objectBytes)
                        .thenComparingInt(Measured::clients)
                        .thenComparingDouble(Measured::writeShare))
                .forEach(workload -> table.row(Stream.<Object>concat(
                                Stream.of(
                                        Amounts.percent(workload.writeShare()),
                                        Amounts.bytes((double) workload.objectBytes()),
                                        workload.clients()),
                                workload.requestsPerSecond().stream().map(Math::round))
                        .toArray()));
        table.print(out);
    }

    private static void printTrees(PrintWriter out, Model model) {
        for (Forest forest : model.forests()) {
            for (Forest.Weighted voter : forest.trees()) {
                out.println();
                out.println(model.replicas() + " replicas, tolerate " + forest.tolerate()
                        + (forest.trees().size() == 1
                                ? ""
                                : ", a vote of " + Json.number(voter.weight()).asText()) + ":");
                print(out, voter.tree(), model.replicas(), INDENT);
            }
        }
    }

    private static void print(PrintWriter out, Tree tree, int replicas, String indent) {
        if (tree instanceof Tree.Split split) {
            out.println(indent + "if " + split.feature().label() + " <= "
                    + Json.number(split.threshold()).asText());
            print(out, split.atMost(), replicas, indent + INDENT);
            out.println(indent + "else");
            print(out, split.above(), replicas, indent + INDENT);
        } else {
            int write = ((Tree.Leaf) tree).write();
            out.println(indent + "read " + (replicas + 1 - write) + ", write " + write);
        }
    }
}
