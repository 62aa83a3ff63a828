package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import farthing.protocols.history.LinearizabilityChecker;
import farthing.protocols.history.Operation;
import farthing.protocols.history.Operation.Kind;
import farthing.protocols.history.Operation.Outcome;
import farthing.protocols.history.Verdict;
import farthing.protocols.register.ObjectInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** What the clients saw. Its times are microseconds of true time, made distinct so that they keep the order of events. */
final class History {
    private final Scheduler scheduler;
    private final List<Operation> operations = new ArrayList<>();
    private long lastStamp;

    History(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    long stamp() {
        lastStamp = Math.max(lastStamp + 1, scheduler.now() * 1_000);
        return lastStamp;
    }

    /** Records a write, of null for a delete, as possibly applied until the returned callback says more. */
    Consumer<Outcome> beginWrite(Host client, Key key, String value) {
        Kind kind = value == null ? Kind.DELETE : Kind.PUT;
        long start = stamp();
        int position = operations.size();
        Function<Outcome, Operation> ended =
                outcome -> new Operation(kind, key.toString(), value, start, stamp(), outcome, client.toString());
        operations.add(ended.apply(Outcome.UNKNOWN));
        return outcome -> operations.set(position, ended.apply(outcome));
    }

    void read(Object client, Key key, ObjectInfo found, long start) {
        String value = found == null ? null : found.etag();
        operations.add(new Operation(Kind.GET, key.toString(), value, start, stamp(), Outcome.OK, client.toString()));
    }

    void check() {
        Verdict verdict = LinearizabilityChecker.check(operations);
        if (verdict instanceof Verdict.Undecided) {
            throw new AssertionError(verdict.explanation());
        }
        Invariant.HISTORY_IS_LINEARIZABLE.check(verdict instanceof Verdict.Linearizable, verdict.explanation());
    }
}
