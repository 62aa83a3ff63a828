package farthing.actors.cache;

import farthing.actors.runtime.ClusterState;
import farthing.protocols.cache.Item;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.index.CacheKey;
import farthing.protocols.planner.Savings;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.ring.Counts;
import farthing.protocols.sizing.Touch;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Counts each use of the cache for the bill and the analyzer, and holds shared hits back where that is asked for. */
final class Tally {
    /** The weight of the latest miss in a bucket's usual time for one. */
    private static final double RECENCY = 0.2;

    private final ClusterState state;
    private final RingClient ring;
    private final Map<Long, Double> missMillis = new ConcurrentHashMap<>();
    private final Map<Long, Double> usdPerByte = new ConcurrentHashMap<>();

    Tally(ClusterState state, RingClient ring) {
        this.state = state;
        this.ring = ring;
        state.afterEachChange(usdPerByte::clear);
        state.beforeEachCatalog(catalog -> missMillis.keySet().removeIf(catalog.deletedBuckets()));
    }

    /** The stage completes when the hit may be answered. */
    CompletionStage<?> hit(Bucket bucket, long tenant, CacheKey key, Item item, boolean shared, long beganNanos) {
        Touch touch = touch(bucket, tenant, key, Touch.Kind.READ, item);
        state.meter().cached(bucket.id(), item.value().size());
        count(touch, Counts.hit(shared, item.value().size() * touch.usdPerByte()));
        long waitNanos = shared && ring.delaysSharedHits()
                ? Math.round(missMillis.getOrDefault(bucket.id(), 0.0) * 1e6) - (System.nanoTime() - beganNanos)
                : 0;
        return waitNanos > 0
                ? new CompletableFuture<Boolean>().completeOnTimeout(true, waitNanos, TimeUnit.NANOSECONDS)
                : CompletableFuture.allOf();
    }

    /** The item is what was fetched instead, if that can be cached. */
    void miss(Bucket bucket, long tenant, CacheKey key, @Nullable Item item, long beganNanos) {
        count(touch(bucket, tenant, key, item == null ? Touch.Kind.ABSENT : Touch.Kind.READ, item), Counts.MISS);
        if (item != null) {
            missMillis.merge(
                    bucket.id(),
                    (System.nanoTime() - beganNanos) / 1e6,
                    (usual, last) -> usual + RECENCY * (last - usual));
        }
    }

    /** Its object counts as the read. */
    void chunkHit(Bucket bucket, long tenant, int bytes) {
        state.meter().streamed(bucket.id(), false, bytes);
        state.meter().cached(bucket.id(), bytes);
        Counts saved = new Counts(0, 0, 0, bytes * priceOf(bucket));
        ring.observe(observations -> observations.count(tenant, saved));
    }

    void written(Bucket bucket, long tenant, CacheKey key, @Nullable Item item) {
        Touch touch = touch(bucket, tenant, key, item == null ? Touch.Kind.DELETE : Touch.Kind.WRITE, item);
        ring.observe(observations -> observations.touch(touch));
    }

    private void count(Touch touch, Counts counts) {
        ring.observe(observations -> {
            observations.count(touch.tenant(), counts);
            observations.touch(touch);
        });
    }

    private Touch touch(Bucket bucket, long tenant, CacheKey key, Touch.Kind kind, @Nullable Item item) {
        ObjectInfo info = item == null ? null : item.version().info();
        return item == null || info == null
                ? new Touch(tenant, key.lot(), kind, 0, 0, 0, priceOf(bucket))
                : new Touch(
                        tenant,
                        key.lot(),
                        kind,
                        Item.chargeFor(info.size()),
                        item.version().tag().hashCode(),
                        item.lifeMillis(),
                        priceOf(bucket));
    }

    private double priceOf(Bucket bucket) {
        Catalog catalog = state.catalog();
        return catalog == null || !catalog.topology().hasSite(state.self().site())
                ? 0
                : usdPerByte.computeIfAbsent(
                        bucket.id(),
                        id -> Savings.usdPerByte(
                                catalog.topology(),
                                bucket.policy(),
                                bucket.plan(),
                                state.self().site()));
    }
}
