package farthing.protocols.history;

import farthing.protocols.history.Timeline.Call;
import farthing.protocols.history.Timeline.Value;
import java.util.ArrayList;
import java.util.List;

/**
 * Sweeps one key's timeline, keeping every prefix that no other dominates. As in Gavin Lowe's "Testing for
 * Linearizability", a call is placed only when its deadline forces it.
 *
 * <p>A register leaves just two choices then. Any valid order is a series of blocks, each a write and the gets that
 * saw it, and each block can be delayed until it meets either its own first deadline or the next block. So the write
 * that a call needs takes effect either now, or just before the latest write, where only the gets open at that time
 * saw it.
 */
final class Search {
    sealed interface Result {}

    record Ordered() implements Result {}

    /** Only a get can be stuck, since a write can always take effect at its deadline. */
    record Stuck(Operation get) implements Result {}

    record OutOfSteps() implements Result {}

    private final Timeline timeline;
    private final Accounting accounting;
    private final List<Call> open = new ArrayList<>();
    private List<Prefix> prefixes = new ArrayList<>();
    private long stepsLeft;
    private int started;
    private int opened;

    Search(Timeline timeline, Accounting accounting, long maxSteps) {
        this.timeline = timeline;
        this.accounting = accounting;
        this.stepsLeft = maxSteps;
        prefixes.add(new Prefix(timeline));
    }

    long stepsLeft() {
        return stepsLeft;
    }

    Result run() {
        for (Call due : timeline.byDeadline) {
            openCallsUntil(due.deadline);
            close(due);
            if (stepsLeft < 0) {
                return new OutOfSteps();
            }
            if (prefixes.isEmpty()) {
                return new Stuck(due.operation);
            }
        }
        return new Ordered();
    }

    private void openCallsUntil(long time) {
        while (timeline.hasStarted(started, time)) {
            started++;
        }
        while (opened < timeline.byStart.size() && timeline.byStart.get(opened).rank < started) {
            Call call = timeline.byStart.get(opened++);
            open.add(call);
            if (!call.operation.isWrite()) {
                prefixes.forEach(prefix -> prefix.openGet(call));
            }
        }
    }

    private void close(Call due) {
        stepsLeft -= open.size();
        List<Call> sameValue = new ArrayList<>();
        boolean readLater = due.value.lastGetRank >= started;
        open.remove(due);
        for (Call call : open) {
            if (call.value.equals(due.value)) {
                sameValue.add(call);
                readLater |= !call.operation.isWrite();
            }
        }
        List<Prefix> extended = new ArrayList<>();
        for (Prefix prefix : prefixes) {
            stepsLeft -= 1 + sameValue.size();
            extend(prefix, due, sameValue, extended);
        }
        prefixes = new ArrayList<>();
        for (Prefix prefix : extended) {
            prefix.close(due);
            if (!readLater) {
                prefix.setSparesUsed(due.value, 0); // A count that no longer matters must not keep prefixes apart.
            }
            if (stepsLeft >= 0) {
                keepUnlessDominated(prefix);
            }
        }
    }

    private void extend(Prefix prefix, Call due, List<Call> sameValue, List<Prefix> extended) {
        if (prefix.hasPlaced(due)) {
            extended.add(prefix);
            return;
        }
        Prefix writtenNow = new Prefix(prefix);
        if (placeBlock(writtenNow, due, sameValue, started)) {
            writtenNow.overwrite(due.value, started);
            extended.add(writtenNow);
        }
        if (placeBlock(prefix, due, sameValue, prefix.startedAtLastWrite())) {
            extended.add(prefix);
        }
    }

    /** Places the due call, with a write and the gets of its value, among the first {@code ranks} operations. */
    private boolean placeBlock(Prefix prefix, Call due, List<Call> sameValue, int ranks) {
        if (due.rank >= ranks) {
            return false;
        }
        if (!due.operation.isWrite()
                && !useOpenWrite(prefix, sameValue, ranks)
                && !useSpareWrite(prefix, due.value, ranks)) {
            return false;
        }
        for (Call call : sameValue) {
            if (!call.operation.isWrite() && call.rank < ranks) {
                prefix.place(call);
            }
        }
        return true;
    }

    /** Takes the write that is due first: any other can do later whatever that one could. */
    private static boolean useOpenWrite(Prefix prefix, List<Call> sameValue, int ranks) {
        Call first = null;
        for (Call call : sameValue) {
            boolean usable = call.operation.isWrite() && call.rank < ranks && !prefix.hasPlaced(call);
            if (usable && (first == null || call.deadline < first.deadline)) {
                first = call;
            }
        }
        if (first != null) {
            prefix.place(first);
        }
        return first != null;
    }

    private boolean useSpareWrite(Prefix prefix, Value value, int ranks) {
        int used = prefix.sparesUsed(value);
        if (used == value.spareWrites.size() || value.spareWrites.get(used) >= ranks) {
            return false;
        }
        if (accounting != Accounting.UNLIMITED) {
            prefix.setSparesUsed(value, used + 1);
        }
        return true;
    }

    private void keepUnlessDominated(Prefix candidate) {
        stepsLeft -= 2L * prefixes.size();
        for (Prefix kept : prefixes) {
            if (kept.dominates(candidate, started, accounting)) {
                return;
            }
        }
        prefixes.removeIf(kept -> candidate.dominates(kept, started, accounting));
        prefixes.add(candidate);
    }
}
