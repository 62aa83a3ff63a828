package farthing.bench;

import farthing.protocols.history.Operation.Kind;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.RejectionInversionZipfSampler;

/** One stream of requests. It is for one thread. */
final class Mix {
    private final Load load;
    private final SplittableRandom random;
    private final DiscreteSampler ranks;
    private final AtomicLong writes;

    /** A read is sent whenever a whole one is owed, so even a short run has the read ratio. */
    private double readsOwed;

    /** All streams of a run share the count of writes, which tells them the latest key. */
    Mix(Load load, SplittableRandom random, AtomicLong writes) {
        this.load = load;
        this.random = random;
        this.ranks = RejectionInversionZipfSampler.of(random::nextLong, load.keys(), load.skew());
        this.writes = writes;
        this.readsOwed = random.nextDouble();
    }

    Call next() {
        readsOwed += load.readRatio();
        boolean read = readsOwed >= 1;
        readsOwed -= read ? 1 : 0;
        int key = switch (load.distribution()) {
            case UNIFORM -> random.nextInt(load.keys());
            case ZIPF -> ranks.sample() - 1;
            case LATEST -> Math.floorMod(read ? writes.get() - ranks.sample() : writes.getAndIncrement(), load.keys());
        };
        return new Call(read ? Kind.GET : Kind.PUT, key);
    }
}
