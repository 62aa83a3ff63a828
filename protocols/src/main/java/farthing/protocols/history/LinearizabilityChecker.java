package farthing.protocols.history;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Judges histories in which every key is an independent register that starts absent. */
public final class LinearizabilityChecker {
    public static final long DEFAULT_MAX_STEPS_PER_KEY = 1_000_000_000;

    private LinearizabilityChecker() {}

    public static Verdict check(List<Operation> history) {
        return check(history, DEFAULT_MAX_STEPS_PER_KEY);
    }

    /** The operations may come in any order. Of several bad keys, the one that appears first is reported. */
    public static Verdict check(List<Operation> history, long maxStepsPerKey) {
        Map<String, List<Operation>> byKey = new LinkedHashMap<>();
        for (Operation operation : history) {
            byKey.computeIfAbsent(operation.key(), key -> new ArrayList<>()).add(operation);
        }
        Verdict overall = new Verdict.Linearizable();
        for (Map.Entry<String, List<Operation>> register : byKey.entrySet()) {
            Verdict verdict = checkRegister(register.getKey(), register.getValue(), maxStepsPerKey);
            if (verdict instanceof Verdict.Violation) {
                return verdict;
            }
            if (overall instanceof Verdict.Linearizable) {
                overall = verdict;
            }
        }
        return overall;
    }

    /** Two quick approximations, each sound in one direction, leave few histories to the exact search. */
    private static Verdict checkRegister(String key, List<Operation> operations, long maxSteps) {
        Timeline timeline = new Timeline(operations);
        long stepsLeft = maxSteps;
        for (Accounting accounting : List.of(Accounting.BY_TOTAL, Accounting.UNLIMITED, Accounting.EXACT)) {
            Search search = new Search(timeline, accounting, stepsLeft);
            Search.Result result = search.run();
            if (result instanceof Search.Ordered && accounting != Accounting.UNLIMITED) {
                return new Verdict.Linearizable();
            }
            if (result instanceof Search.Stuck stuck && accounting != Accounting.BY_TOTAL) {
                return Explanations.violation(stuck.get(), operations);
            }
            stepsLeft = search.stepsLeft();
        }
        return new Verdict.Undecided(key, maxSteps);
    }
}
