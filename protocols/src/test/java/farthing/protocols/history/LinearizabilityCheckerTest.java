package farthing.protocols.history;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.history.Operation.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinearizabilityCheckerTest {
    @Test
    void findsAStaleRead() {
        assertLastGetIsWrong(put("a", 0, 1), put("b", 2, 3), get("a", 4, 5));
    }

    @Test
    void findsANewOldInversion() {
        assertLastGetIsWrong(put("old", 0, 1), put("new", 2, 20), get("new", 3, 4), get("old", 5, 6));
    }

    @Test
    void findsALostWrite() {
        assertLastGetIsWrong(put("a", 0, 1), get(null, 2, 3));
    }

    @Test
    void findsAResurrectedValue() {
        assertLastGetIsWrong(put("a", 0, 1), delete(2, 3), get(null, 4, 5), get("a", 6, 7));
    }

    @Test
    void findsAValueFromNowhereOrFromTheFuture() {
        assertThat(assertLastGetIsWrong(put("a", 0, 1), get("b", 2, 3)).reason())
                .contains("no put had begun");
        assertLastGetIsWrong(unknown(put("a", 4, 5)), get("a", 6, 7), get("a", 2, 3));
    }

    @Test
    void findsAWriteThatTookEffectTwice() {
        assertLastGetIsWrong(unknown(put("a", 0, 1)), get("a", 2, 3), put("b", 4, 5), get("a", 6, 7));
        assertLastGetIsWrong(unknown(delete(0, 1)), put("a", 2, 3), get(null, 4, 5), put("b", 6, 7), get(null, 8, 9));
    }

    @Test
    void findsAReadOfAFailedWrite() {
        assertThat(assertLastGetIsWrong(Operations.withOutcome(put("a", 0, 1), Outcome.FAILED), get("a", 2, 3))
                        .reason())
                .contains("had failed");
    }

    @Test
    void acceptsEitherOrderOfConcurrentCalls() {
        assertLinearizable();
        assertLinearizable(put("a", 0, 5), put("b", 1, 4), get("a", 6, 7));
        assertLinearizable(put("a", 0, 5), put("b", 1, 4), get("b", 6, 7));
        assertLinearizable(put("a", 0, 1), get(null, 1, 2), get("b", 3, 4), put("b", 4, 5));
        assertLinearizable(put("a", Long.MIN_VALUE, Long.MAX_VALUE), get("a", Long.MAX_VALUE, Long.MAX_VALUE));
    }

    @Test
    void acceptsUnknownWritesThatHappenLateOrNever() {
        assertLinearizable(unknown(put("a", 0, 1)), put("b", 2, 3), get("b", 4, 5), get("a", 6, 7));
        assertLinearizable(put("a", 0, 1), unknown(delete(2, 3)), get("a", 4, 5), unknown(get("junk", 6, 7)));
    }

    /** The first two gets need one unknown write, of either value, and only the end shows which must be saved. */
    @ParameterizedTest
    @ValueSource(strings = {"a", "b"})
    void savesTheUnknownWriteThatIsNeededLater(String needed) {
        List<Operation> history = new ArrayList<>(List.of(
                unknown(put("a", 0, 0)),
                unknown(put("b", 0, 0)),
                put("a", 1, 2),
                put("b", 1, 2),
                get("a", 3, 4),
                get("b", 3, 4),
                put("c", 5, 6),
                get(needed, 7, 8)));
        String other = needed.equals("a") ? "b" : "a";
        history.addAll(List.of(put(other, 20, 21), get(other, 22, 23)));
        assertLinearizable(history.toArray(Operation[]::new));

        history.add(get(other, 9, 10));
        assertLastGetIsWrong(history.toArray(Operation[]::new));
    }

    @Test
    void keysAreIndependent() {
        assertLinearizable(put("a", 0, 1), Operations.get("other", null, 2, 3));
        assertThat(assertLastGetIsWrong(put("a", 0, 1), Operations.get("other", "a", 2, 3))
                        .key())
                .isEqualTo("other");
    }

    @Test
    void theStepBoundLeavesAKeyUndecidedButHidesNoOtherViolation() {
        List<Operation> history = new RandomHistories(500, 1, 8, 0, 0.1).generate(new SplittableRandom(1));
        assertThat(LinearizabilityChecker.check(history, 50)).isEqualTo(new Verdict.Undecided("k0", 50));

        history.add(get("nowhere", 0, 1));
        assertThat(LinearizabilityChecker.check(history, 50)).isInstanceOf(Verdict.Violation.class);
    }

    @ParameterizedTest
    @CsvSource({"200000, 16, 0, 0.01", "20000, 16, 5, 0.3", "5000, 100, 0, 0.1"})
    void judgesLongHistories(int operations, int clients, int values, double unknownShare) {
        List<Operation> history =
                new RandomHistories(operations, 1, clients, values, unknownShare).generate(new SplittableRandom(1));
        assertLinearizable(history.toArray(Operation[]::new));

        long end = history.stream().mapToLong(Operation::end).max().orElseThrow();
        Operation overwritten = Operations.put("k0", "first", -2, -1);
        history.addAll(List.of(overwritten, Operations.get("k0", "first", end + 1, end + 2)));
        assertThat(assertLastGetIsWrong(history.toArray(Operation[]::new)).nearby())
                .contains(overwritten)
                .hasSizeLessThanOrEqualTo(10);
    }

    @Test
    void explainsInTextThatIsSafeOnATerminal() {
        Verdict verdict = assertLastGetIsWrong(
                put("a", 0, 1),
                unknown(put("\033[2J", 2, 3)),
                get("\033[2J", 4, 5),
                new Operation(Operation.Kind.GET, "k", "a", 6, 7, Outcome.OK, "x\"y"));
        assertThat(verdict.explanation().lines())
                .containsExactly(
                        "Not linearizable: key \"k\": a get returned \"a\", which had been replaced by then in every order of the earlier operations.",
                        "  [0, 1] put \"a\"",
                        "  [2, ?] put \"\\u001b[2J\" (outcome unknown)",
                        "  [4, 5] get \"\\u001b[2J\"",
                        "> [6, 7] get \"a\" by client \"x\\\"y\"");
        assertThat(assertLastGetIsWrong(get("x".repeat(100_000), 0, 1)).explanation())
                .hasSizeLessThan(400);
    }

    private static void assertLinearizable(Operation... history) {
        assertThat(LinearizabilityChecker.check(List.of(history))).isEqualTo(new Verdict.Linearizable());
    }

    private static Verdict.Violation assertLastGetIsWrong(Operation... history) {
        Verdict verdict = LinearizabilityChecker.check(List.of(history));
        assertThat(verdict).isInstanceOf(Verdict.Violation.class);
        Verdict.Violation violation = (Verdict.Violation) verdict;
        assertThat(violation.get()).isEqualTo(history[history.length - 1]);
        return violation;
    }

    private static Operation put(String value, long start, long end) {
        return Operations.put("k", value, start, end);
    }

    private static Operation get(String value, long start, long end) {
        return Operations.get("k", value, start, end);
    }

    private static Operation delete(long start, long end) {
        return Operations.delete("k", start, end);
    }

    private static Operation unknown(Operation operation) {
        return Operations.withOutcome(operation, Outcome.UNKNOWN);
    }
}
