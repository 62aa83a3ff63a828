package farthing.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.history.Operation;
import farthing.protocols.history.Operation.Kind;
import farthing.protocols.history.Operation.Outcome;
import farthing.protocols.history.Verdict;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Histories as JSON Lines, one operation a line, and the verdicts on them. */
public final class HistoryJson {
    public static final int MAX_BYTES = 512 * 1024 * 1024;

    private HistoryJson() {}

    /** Skips blank lines. An error gives its line. */
    public static List<Operation> read(byte[] bytes) {
        List<Operation> history = new ArrayList<>();
        Iterator<String> lines = UserText.decode(bytes, MAX_BYTES).lines().iterator();
        for (int number = 1; lines.hasNext(); number++) {
            String line = lines.next();
            // Joining several clients' files leaves their byte-order marks at the starts of lines.
            line = line.startsWith("\uFEFF") ? line.substring(1) : line;
            if (!line.isBlank()) {
                history.add(readLine(line, number));
            }
        }
        if (history.isEmpty()) {
            // A recorder that wrote nothing must not pass for a store that did nothing wrong.
            throw new InvalidInputException("the history is empty");
        }
        return history;
    }

    public static ObjectNode write(Verdict verdict) {
        if (verdict instanceof Verdict.Violation violation) {
            ObjectNode report = Json.object()
                    .put("verdict", "violation")
                    .put("key", violation.key())
                    .put("reason", violation.reason());
            report.set("get", write(violation.get()));
            report.putArray("nearby")
                    .addAll(violation.nearby().stream().map(HistoryJson::write).toList());
            return report;
        }
        if (verdict instanceof Verdict.Undecided undecided) {
            return Json.object()
                    .put("verdict", "undecided")
                    .put("key", undecided.key())
                    .put("maxSteps", undecided.maxSteps());
        }
        return Json.object().put("verdict", "linearizable");
    }

    public static ObjectNode write(Operation operation) {
        ObjectNode object = Json.object()
                .put("op", Json.name(operation.kind()))
                .put("key", operation.key())
                .put("value", operation.value())
                .put("start", operation.start());
        if (operation.outcome() != Outcome.UNKNOWN) {
            object.put("end", operation.end());
        }
        object.put("outcome", Json.name(operation.outcome()));
        return operation.client() == null ? object : object.put("client", operation.client());
    }

    private static Operation readLine(String line, int number) {
        JsonNode object = parseLine(line, number);
        try {
            return readOperation(object);
        } catch (InvalidInputException mistake) {
            throw new InvalidInputException("line " + number + ": " + mistake.getMessage());
        }
    }

    private static JsonNode parseLine(String line, int number) {
        if (line.stripLeading().startsWith("[") || line.strip().equals("{")) {
            throw new InvalidInputException(
                    "line " + number + ": a history has one whole JSON object a line, with no list around them");
        }
        try {
            return Json.parse(line);
        } catch (InvalidInputException onLineOne) {
            // Fails the same way again, but now the parser's message has the line's number in the file.
            return Json.parse("\n".repeat(number - 1) + line);
        }
    }

    private static Operation readOperation(JsonNode object) {
        Fields fields =
                Fields.of(object, "an operation").allowOnly("op", "key", "value", "start", "end", "outcome", "client");
        Kind kind = fields.choice("op", Kind.class);
        Outcome outcome = fields.has("outcome") ? fields.choice("outcome", Outcome.class) : Outcome.OK;
        String key = label(object, fields, "key");
        String value = fields.has("value") ? label(object, fields, "value") : null;
        long start = time(fields, "start");
        long end = outcome == Outcome.UNKNOWN && !fields.has("end") ? Long.MAX_VALUE : time(fields, "end");
        String client = fields.has("client") ? label(object, fields, "client") : null;
        return new Operation(kind, key, value, start, end, outcome, client);
    }

    /** Load generators often number their keys, values and clients. */
    private static String label(JsonNode object, Fields fields, String name) {
        return object.path(name).isIntegralNumber() ? object.path(name).asText() : fields.text(name);
    }

    private static long time(Fields fields, String name) {
        return fields.wholeNumber(name, Long.MIN_VALUE, Long.MAX_VALUE);
    }
}
