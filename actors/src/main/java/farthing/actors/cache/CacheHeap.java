package farthing.actors.cache;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The part of a process's heap that its shards may fill. Each may use what the others leave, and at least an equal part. */
public final class CacheHeap {
    private final AtomicLong usedBytes = new AtomicLong();
    private final AtomicInteger shards = new AtomicInteger();
    private volatile long maxBytes = Runtime.getRuntime().maxMemory() / 3;

    /** For a process that does nothing else. */
    public void takeMost() {
        maxBytes = Runtime.getRuntime().maxMemory() / 2;
    }

    void countShards(int more) {
        shards.addAndGet(more);
    }

    void countBytes(long more) {
        usedBytes.addAndGet(more);
    }

    long limitFor(long ownBytes) {
        return Math.max(maxBytes / Math.max(1, shards.get()), maxBytes - usedBytes.get() + ownBytes);
    }
}
