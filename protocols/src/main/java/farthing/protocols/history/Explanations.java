package farthing.protocols.history;

import farthing.protocols.data.Bytes;
import farthing.protocols.history.Operation.Outcome;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/** Picks the operations that show why a get cannot be right, and puts them into words. */
final class Explanations {
    private static final int MAX_SHOWN_CHARACTERS = 80;
    private static final Comparator<Operation> BY_START = Comparator.comparingLong(Operation::start);
    private static final Comparator<Operation> BY_END = Comparator.comparingLong(Operation::end);

    private Explanations() {}

    static Verdict.Violation violation(Operation get, List<Operation> operations) {
        List<Operation> writes = filter(operations, other -> other.isWrite() && other.start() <= get.end());
        List<Operation> sources = filter(writes, write -> sameValue(write, get));
        List<Operation> ended = filter(operations, other -> other.outcome() == Outcome.OK && other.end() <= get.end());
        List<Operation> before = filter(ended, other -> other.end() < get.start());

        Set<Operation> nearby = new LinkedHashSet<>(List.of(get));
        nearby.addAll(last(2, BY_START, sources));
        nearby.addAll(last(1, BY_END, filter(before, other -> sameValue(other, get))));
        for (Operation newer : last(1, BY_START, filter(before, other -> !sameValue(other, get)))) {
            nearby.add(newer);
            nearby.addAll(last(1, BY_START, filter(writes, write -> sameValue(write, newer))));
        }
        nearby.addAll(last(4, BY_END, ended));
        return new Verdict.Violation(
                get.key(),
                reason(get, sources),
                get,
                nearby.stream().sorted(BY_START).toList());
    }

    static String describe(Verdict.Violation violation) {
        StringBuilder text =
                new StringBuilder("Not linearizable: key " + quote(violation.key()) + ": " + violation.reason() + ".");
        for (Operation operation : violation.nearby()) {
            text.append(operation.equals(violation.get()) ? "\n> " : "\n  ").append(describe(operation));
        }
        return text.toString();
    }

    private static String describe(Operation operation) {
        String end = operation.outcome() == Outcome.UNKNOWN ? "?" : Long.toString(operation.end());
        String action = switch (operation.kind()) {
            case PUT -> "put " + valueOf(operation);
            case GET -> "get " + valueOf(operation);
            case DELETE -> "delete";
        };
        String outcome = switch (operation.outcome()) {
            case OK -> "";
            case UNKNOWN -> " (outcome unknown)";
            case FAILED -> " (failed)";
        };
        String client = operation.client() == null ? "" : " by client " + quote(operation.client());
        return "[" + operation.start() + ", " + end + "] " + action + outcome + client;
    }

    /** Shortens the text, and escapes whatever a terminal would act on or hide. */
    static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        text.codePoints().limit(MAX_SHOWN_CHARACTERS).forEach(character -> quoted.append(escape(character)));
        boolean shortened = text.codePointCount(0, text.length()) > MAX_SHOWN_CHARACTERS;
        // The checksum tells apart texts that differ only in the part left out.
        return quoted
                + (shortened ? "\"... #" + Integer.toHexString(Bytes.utf8(text).crc32c()) : "\"");
    }

    private static String escape(int character) {
        return switch (Character.getType(character)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.SURROGATE,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> String.format(Locale.ROOT, "\\u%04x", character);
            default -> (character == '"' || character == '\\' ? "\\" : "") + Character.toString(character);
        };
    }

    private static String reason(Operation get, List<Operation> sources) {
        String cause;
        if (get.value() == null) {
            cause = "but the key had a value by then in every order of the earlier operations";
        } else if (sources.isEmpty()) {
            cause = "which no put had begun to write";
        } else if (sources.stream().allMatch(source -> source.outcome() == Outcome.FAILED)) {
            cause = "but every put of that value had failed";
        } else {
            cause = "which had been replaced by then in every order of the earlier operations";
        }
        return "a get returned " + valueOf(get) + ", " + cause;
    }

    private static String valueOf(Operation operation) {
        return operation.value() == null ? "absent" : quote(operation.value());
    }

    private static boolean sameValue(Operation first, Operation second) {
        return Objects.equals(first.value(), second.value());
    }

    private static List<Operation> filter(List<Operation> operations, Predicate<Operation> condition) {
        return operations.stream().filter(condition).toList();
    }

    private static List<Operation> last(int count, Comparator<Operation> order, List<Operation> operations) {
        return operations.stream().sorted(order.reversed()).limit(count).toList();
    }
}
