package farthing.bench;

import farthing.protocols.history.Operation.Kind;
import farthing.protocols.history.Operation.Outcome;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Puts or deletes each of some keys once, as fast as a few connections allow: the preload and the clean-up. */
final class Sweep {
    private static final int MAX_THREADS = 64;
    private static final int THREADS_PER_ENDPOINT = 8;
    private static final int MAX_ATTEMPTS = 3;

    private final Kind kind;
    private final BitSet keys;
    private final int total;
    private final AtomicInteger done = new AtomicInteger();
    private int position;
    private volatile Result.@Nullable Failed failure;

    Sweep(Kind kind, BitSet keys) {
        this.kind = kind;
        this.keys = keys;
        this.total = keys.cardinality();
    }

    static Sweep preloading(int keys) {
        BitSet all = new BitSet();
        all.set(0, keys);
        return new Sweep(Kind.PUT, all);
    }

    double fraction() {
        return total == 0 ? 1 : (double) done.get() / total;
    }

    /** Returns the failure that ended it early, if one did. */
    Optional<Result.Failed> run(
            List<Endpoint> endpoints, List<Client> clients, Keyspace keyspace, BooleanSupplier stopped)
            throws InterruptedException {
        int threads = Math.min(MAX_THREADS, THREADS_PER_ENDPOINT * clients.size());
        Crew crew = new Crew(threads);
        Shares shares = new Shares(endpoints);
        for (int number = 0; number < threads; number++) {
            int own = shares.next();
            crew.submit(() -> {
                int index = own;
                for (int key = take(); key >= 0 && !stopped.getAsBoolean(); key = take()) {
                    index = deliver(clients, index, keyspace, new Call(kind, key));
                }
            });
        }
        crew.finish();
        return Optional.ofNullable(failure);
    }

    /** Goes on to the next endpoint after a failure that may pass, and returns the one that it ended at. */
    private int deliver(List<Client> clients, int first, Keyspace keyspace, Call call) {
        for (int attempt = 0; ; attempt++) {
            int index = (first + attempt) % clients.size();
            if (!(keyspace.send(clients.get(index), call) instanceof Result.Failed failed)) {
                done.incrementAndGet();
                return index;
            }
            boolean refused =
                    failed.outcome() == Outcome.FAILED && !failed.kind().equals(Result.Failed.NO_CONNECTION);
            if (refused || failure != null || attempt + 1 >= Math.max(MAX_ATTEMPTS, clients.size())) {
                failure = failed;
                return index;
            }
        }
    }

    private synchronized int take() {
        int key = failure == null ? keys.nextSetBit(position) : -1;
        position = key < 0 ? position : key + 1;
        return key;
    }
}
