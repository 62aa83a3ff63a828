package farthing.protocols.history;

import farthing.protocols.history.Timeline.Call;
import farthing.protocols.history.Timeline.Value;

/** One way to order the calls that have ended, reduced to what matters for the calls to come. */
final class Prefix {
    private Value current;

    /** How many operations had started when the latest write took effect. */
    private int startedAtLastWrite;

    /** By slot, what counts against this prefix: open gets not yet explained, and open writes already used. */
    private final long[] burdens;

    /** By pool. Copies share the array until one of them changes it. */
    private int[] sparesUsed;

    private int totalSparesUsed;

    Prefix(Timeline timeline) {
        current = timeline.absent;
        burdens = new long[timeline.slots() / Long.SIZE + 1];
        sparesUsed = new int[timeline.pools()];
    }

    Prefix(Prefix original) {
        current = original.current;
        startedAtLastWrite = original.startedAtLastWrite;
        burdens = original.burdens.clone();
        sparesUsed = original.sparesUsed;
        totalSparesUsed = original.totalSparesUsed;
    }

    int startedAtLastWrite() {
        return startedAtLastWrite;
    }

    /** A get of the current value is placed at once, since waiting can gain nothing. */
    void openGet(Call get) {
        setBurden(get, !get.value.equals(current));
    }

    boolean hasPlaced(Call call) {
        boolean burden = (burdens[call.slot / Long.SIZE] & (1L << call.slot)) != 0;
        return burden == call.operation.isWrite();
    }

    void place(Call call) {
        setBurden(call, call.operation.isWrite());
    }

    void close(Call call) {
        setBurden(call, false);
    }

    void overwrite(Value value, int started) {
        current = value;
        startedAtLastWrite = started;
    }

    int sparesUsed(Value value) {
        return value.pool < 0 ? 0 : sparesUsed[value.pool];
    }

    void setSparesUsed(Value value, int count) {
        if (count != sparesUsed(value)) {
            totalSparesUsed += count - sparesUsed(value);
            sparesUsed = sparesUsed.clone();
            sparesUsed[value.pool] = count;
        }
    }

    /** Whether every way to go on from the other prefix is open to this one too. */
    boolean dominates(Prefix other, int started, Accounting accounting) {
        boolean otherValueIsReadLater = other.current.lastGetRank >= started;
        if ((otherValueIsReadLater && !current.equals(other.current))
                || startedAtLastWrite < other.startedAtLastWrite
                || totalSparesUsed > other.totalSparesUsed) {
            return false;
        }
        for (int word = 0; word < burdens.length; word++) {
            if ((burdens[word] & ~other.burdens[word]) != 0) {
                return false;
            }
        }
        if (accounting == Accounting.EXACT) {
            for (int pool = 0; pool < sparesUsed.length; pool++) {
                if (sparesUsed[pool] > other.sparesUsed[pool]) {
                    return false;
                }
            }
        }
        return true;
    }

    private void setBurden(Call call, boolean burden) {
        int word = call.slot / Long.SIZE;
        long bit = 1L << call.slot;
        burdens[word] = burden ? burdens[word] | bit : burdens[word] & ~bit;
    }
}
