package farthing.protocols.admission;

import java.util.HashMap;
import java.util.Map;

/**
 * Limits the requests in progress to what a node and its replicas can work off. A queue shows as time that even the
 * quickest request took beyond the best of its kind, so distance and a bucket without a quorum are not taken for one.
 */
public final class Admission {
    /** A pause of the machine looks like a queue too, and must not cost a modest load any request. */
    public static final int LEAST_LIMIT = 128;

    private static final long TOLERATED_QUEUE_MILLIS = 40;
    private static final long INTERVAL_MILLIS = 100;

    /** Without any timed request for this long, nothing says that there is still a queue. */
    private static final long UNTIMED_MILLIS = 10_000;
    /** A best time counts for one to two of these, so that a lasting change of distance is accepted. */
    private static final long MEMORY_MILLIS = 30_000;

    /** Requests that take about equally long when nothing queues. */
    public record Kind(String bucket, boolean writes) {}

    private final int mostLimit;
    private final Map<Long, Integer> inProgressByTenant = new HashMap<>();
    private Map<Kind, Long> best = new HashMap<>();
    private Map<Kind, Long> earlierBest = new HashMap<>();
    private int limit;
    private int inProgress;
    private long leastQueueMillis = Long.MAX_VALUE;
    private long intervalEndsAt;
    private long memoryEndsAt;

    public Admission(int mostLimit, long now) {
        this.mostLimit = mostLimit;
        this.limit = mostLimit;
        this.intervalEndsAt = now + INTERVAL_MILLIS;
        this.memoryEndsAt = now + MEMORY_MILLIS;
    }

    /** At the limit, a tenant with less than an equal share still gets in, and those with more make room as they finish. */
    public boolean enter(long tenant, long now) {
        if (now - intervalEndsAt >= UNTIMED_MILLIS) {
            limit = mostLimit;
        }
        int own = inProgressByTenant.getOrDefault(tenant, 0);
        int tenants = inProgressByTenant.size() + (own == 0 ? 1 : 0);
        if (inProgress >= limit && (own >= Math.max(1, limit / tenants) || inProgress >= 2 * mostLimit)) {
            return false;
        }
        inProgress++;
        inProgressByTenant.put(tenant, own + 1);
        return true;
    }

    public void leave(long tenant) {
        inProgress--;
        inProgressByTenant.computeIfPresent(tenant, (same, own) -> own == 1 ? null : own - 1);
    }

    /** For a request that succeeded, and was too small for its size to matter much. */
    public void took(Kind kind, long millis, long now) {
        if (now >= memoryEndsAt) {
            earlierBest = best;
            best = new HashMap<>();
            memoryEndsAt = now + MEMORY_MILLIS;
        }
        long least = Math.min(best.merge(kind, millis, Math::min), earlierBest.getOrDefault(kind, millis));
        leastQueueMillis = Math.min(leastQueueMillis, millis - least);
        if (now >= intervalEndsAt) {
            int next = leastQueueMillis > TOLERATED_QUEUE_MILLIS
                    ? Math.min(limit, inProgress) * 7 / 8
                    : limit + limit / 16;
            limit = Math.min(mostLimit, Math.max(LEAST_LIMIT, next));
            leastQueueMillis = Long.MAX_VALUE;
            intervalEndsAt = now + INTERVAL_MILLIS;
        }
    }

    public int limit() {
        return limit;
    }

    public int inProgress() {
        return inProgress;
    }
}
