package farthing.bench;

import farthing.protocols.history.Operation;
import farthing.protocols.history.Operation.Kind;
import farthing.protocols.history.Operation.Outcome;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The run's own keys. Every request passes here, so it knows which keys may exist and can keep the history. */
final class Keyspace {
    private final String bucket;
    private final String prefix;
    private final @Nullable HistoryFile history;
    private final AtomicLong values = new AtomicLong();
    private final BitSet written = new BitSet();

    Keyspace(String bucket, String prefix, @Nullable HistoryFile history) {
        this.bucket = bucket;
        this.prefix = prefix;
        this.history = history;
    }

    Result send(Client client, Call call) {
        long value = call.kind() == Kind.PUT ? values.incrementAndGet() : 0;
        String key = prefix + call.key();
        long start = System.nanoTime();
        Result result = client.send(call.kind(), "/" + bucket + "/" + key, value);
        long end = System.nanoTime();
        Outcome outcome = result instanceof Result.Failed failed ? failed.outcome() : Outcome.OK;
        if (call.kind() == Kind.PUT ? outcome != Outcome.FAILED : call.kind() == Kind.DELETE && outcome == Outcome.OK) {
            mark(call.key(), call.kind() == Kind.PUT);
        }
        // Deletes come only after the run.
        if (history != null && call.kind() != Kind.DELETE) {
            String label = call.kind() == Kind.PUT ? String.valueOf(value) : labelOfRead(result);
            history.add(new Operation(call.kind(), key, label, start, end, outcome, client.site()));
        }
        return result;
    }

    boolean isHistoryFull() {
        return history != null && history.isFull();
    }

    synchronized BitSet written() {
        return (BitSet) written.clone();
    }

    private synchronized void mark(int key, boolean exists) {
        written.set(key, exists);
    }

    private static @Nullable String labelOfRead(Result result) {
        if (result instanceof Result.Failed failed) {
            return failed.outcome() == Outcome.OK ? failed.kind() : null;
        }
        Long value = ((Result.Done) result).value();
        return value == null ? null : value.toString();
    }
}
