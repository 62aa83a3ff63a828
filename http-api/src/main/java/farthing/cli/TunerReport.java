package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Words a bucket's overrides and its tuner's decisions. */
final class TunerReport {
    private TunerReport() {}

    static void print(PrintWriter out, JsonNode bucket) {
        if (!bucket.path("overrides").isEmpty()) {
            out.println();
            overrides(bucket).print(out);
        }
        for (JsonNode step : bucket.at("/tuner/decisions")) {
            out.println();
            Stream.of(
                            String.format(
                                    Locale.ROOT,
                                    "%s %s: %d overrides added, %d changed, %d removed; other keys read %d, write %d",
                                    step.path("time").asText(),
                                    step.path("action").asText(),
                                    step.path("added").asInt(),
                                    step.path("changed").asInt(),
                                    step.path("removed").asInt(),
                                    step.at("/tail/read").asInt(),
                                    step.at("/tail/write").asInt()),
                            "  Why   " + step.path("reason").asText(),
                            String.format(
                                    Locale.ROOT,
                                    "  Load  %,.0f requests a second",
                                    step.path("requestsPerSecond").asDouble()))
                    .map(Table::printable)
                    .forEach(out::println);
        }
    }

    private static Table overrides(JsonNode bucket) {
        Table table = new Table("Key", "Read", "Write", "Set by");
        for (Map.Entry<String, JsonNode> key : bucket.path("overrides").properties()) {
            table.row(
                    key.getKey(),
                    key.getValue().path("read").asInt(),
                    key.getValue().path("write").asInt(),
                    bucket.at("/policy/overrides").has(key.getKey()) ? "policy" : "tuner");
        }
        return table;
    }
}
