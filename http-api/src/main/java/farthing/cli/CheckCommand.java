package farthing.cli;

import farthing.json.HistoryJson;
import farthing.json.Json;
import farthing.protocols.history.LinearizabilityChecker;
import farthing.protocols.history.Operation;
import farthing.protocols.history.Verdict;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Judges a history that clients recorded. It needs no cluster. */
@Command(
        name = "check",
        description = "Check that a recorded history is linearizable.",
        footer = {
            "%nEach line of the history is one operation:",
            "  {\"op\":\"put\",\"key\":\"k\",\"value\":\"a\",\"start\":1,\"end\":5,\"outcome\":\"ok\"}",
            "op is put, get or delete; outcome is ok (the default), unknown or failed.",
            "%nExits with 0 if linearizable, 2 on a violation, 3 if undecided, 1 on bad input."
        })
final class CheckCommand implements Callable<Integer> {
    private static final int LINEARIZABLE = 0;
    private static final int VIOLATION = 2;
    private static final int UNDECIDED = 3;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "HISTORY", description = "A history in JSON Lines, or - for standard input.")
    private String historyFile;

    @Option(
            names = "--max-steps",
            paramLabel = "N",
            description = "Give up on a key after this many search steps. Default: ${DEFAULT-VALUE}.")
    private long maxSteps = LinearizabilityChecker.DEFAULT_MAX_STEPS_PER_KEY;

    @Option(names = "--json", description = "Print the verdict as JSON.")
    private boolean json;

    @Override
    public Integer call() {
        if (maxSteps < 1) {
            throw new CommandException("--max-steps must be at least 1, but is " + maxSteps);
        }
        List<Operation> history = UserFile.parse(historyFile, HistoryJson.MAX_BYTES, HistoryJson::read);
        Verdict verdict = LinearizabilityChecker.check(history, maxSteps);
        long keys = history.stream().map(Operation::key).distinct().count();
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(Json.pretty(
                    HistoryJson.write(verdict).put("operations", history.size()).put("keys", keys)));
        } else {
            verdict.explanation().lines().forEach(out::println);
            out.println("The history has " + Amounts.count(history.size(), "operation") + " on "
                    + Amounts.count(keys, "key") + ".");
            if (verdict instanceof Verdict.Undecided) {
                out.println("Raise --max-steps, or record with fewer clients a key and a new value for each put.");
            }
        }
        if (verdict instanceof Verdict.Linearizable) {
            return LINEARIZABLE;
        }
        return verdict instanceof Verdict.Violation ? VIOLATION : UNDECIDED;
    }
}
