package farthing.protocols.history;

import farthing.protocols.history.Operation.Outcome;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One key's operations, reduced to those that constrain an order, grouped by value. */
final class Timeline {
    /** A get or write that has to take effect between its start and its deadline. */
    static final class Call {
        final Operation operation;
        final Value value;
        final long deadline;

        /** Position among the calls and spare writes, in order of start. */
        final int rank;

        /** A small number that no overlapping call has. */
        int slot;

        private Call(Operation operation, Value value, long deadline, int rank) {
            this.operation = operation;
            this.value = value;
            this.deadline = deadline;
            this.rank = rank;
        }
    }

    /** All that is known of one value, or of absence. */
    static final class Value {
        /** Ranks of its unknown writes. Once started they are interchangeable, so they are used in this order. */
        final List<Integer> spareWrites = new ArrayList<>(0);

        /** Index among the values that have spare writes. */
        int pool = -1;

        int lastGetRank = -1;
        private int writers;
        private boolean read;
        private long firstGetEnd = Long.MAX_VALUE;
        private long lastGetEnd = Long.MIN_VALUE;
    }

    final Value absent = new Value();
    final List<Call> byStart = new ArrayList<>();
    final List<Call> byDeadline;
    private final Map<String, Value> values = new HashMap<>();
    private final long[] startsByRank;
    private int ranks;
    private int pools;
    private int slots;

    Timeline(List<Operation> operations) {
        List<Operation> informative = new ArrayList<>(operations);
        informative.removeIf(operation ->
                operation.isWrite() ? operation.outcome() == Outcome.FAILED : operation.outcome() != Outcome.OK);
        informative.sort(Comparator.comparingLong(Operation::start));
        startsByRank = new long[informative.size()];
        absent.writers = 1; // the initial state
        informative.forEach(this::tally);
        informative.forEach(this::add);
        byDeadline = new ArrayList<>(byStart);
        byDeadline.sort(Comparator.comparingLong(call -> call.deadline));
        assignSlots();
    }

    int pools() {
        return pools;
    }

    int slots() {
        return slots;
    }

    /** Whether the operation of this rank has started by then. Equal times count as concurrent. */
    boolean hasStarted(int rank, long time) {
        return rank < ranks && startsByRank[rank] <= time;
    }

    private Value valueOf(Operation operation) {
        String text = operation.value();
        return text == null ? absent : values.computeIfAbsent(text, unused -> new Value());
    }

    private void tally(Operation operation) {
        Value value = valueOf(operation);
        if (operation.isWrite()) {
            value.writers++;
        } else {
            value.read = true;
            value.firstGetEnd = Math.min(value.firstGetEnd, operation.end());
            value.lastGetEnd = Math.max(value.lastGetEnd, operation.end());
        }
    }

    private void add(Operation operation) {
        Value value = valueOf(operation);
        if (operation.outcome() == Outcome.OK) {
            byStart.add(new Call(operation, value, operation.end(), ranks));
        } else if (!value.read || value.lastGetEnd < operation.start()) {
            return; // Nobody can have seen this unknown write, so it may as well never happen.
        } else if (value.writers == 1 && operation.start() <= value.firstGetEnd) {
            // The only source of a value that was read did take effect.
            byStart.add(new Call(operation, value, value.firstGetEnd, ranks));
        } else {
            if (value.spareWrites.isEmpty()) {
                value.pool = pools++;
            }
            value.spareWrites.add(ranks);
        }
        if (!operation.isWrite()) {
            value.lastGetRank = ranks;
        }
        startsByRank[ranks++] = operation.start();
    }

    private void assignSlots() {
        BitSet taken = new BitSet();
        int ended = 0;
        for (Call call : byStart) {
            while (byDeadline.get(ended).deadline < call.operation.start()) {
                taken.clear(byDeadline.get(ended++).slot);
            }
            call.slot = taken.nextClearBit(0);
            taken.set(call.slot);
            slots = Math.max(slots, call.slot + 1);
        }
    }
}
