package farthing.bench;

import farthing.protocols.history.Operation.Kind;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.RejectionInversionZipfSampler;

/** One stream of requests. It is for one thread. */
final class Mix {
    /** Multiples of it spread evenly between whole numbers without a period, so even a short run has the read ratio. */
    private static final double GOLDEN_RATIO = 0.6180339887498949;

    private final Load load;
    private final SplittableRandom random;
    private final DiscreteSampler ranks;
    private final AtomicLong writes;
    private double position;

    /** All streams of a run share the count of writes, which tells them the latest key. */
    Mix(Load load, SplittableRandom random, AtomicLong writes) {
        this.load = load;
        this.random = random;
        this.ranks = RejectionInversionZipfSampler.of(random::nextLong, load.keys(), load.skew());
        this.writes = writes;
        this.position = random.nextDouble();
    }

    Call next() {
        position = (position + GOLDEN_RATIO) % 1;
        boolean read = position < load.readRatio();
        int key = switch (load.distribution()) {
            case UNIFORM -> random.nextInt(load.keys());
            case ZIPF -> ranks.sample() - 1;
            case LATEST -> Math.floorMod(read ? writes.get() - ranks.sample() : writes.getAndIncrement(), load.keys());
        };
        return new Call(read ? Kind.GET : Kind.PUT, key);
    }
}
