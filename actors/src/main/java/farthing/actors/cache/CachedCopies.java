package farthing.actors.cache;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.proxy.ProxyActor;
import farthing.protocols.cache.Item;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.index.CacheKey;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Version;
import farthing.protocols.ring.Question;
import farthing.protocols.ring.Result;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;

/** GETs from stored buckets. A cached copy is served only if the replicas name its tag, so a stale one does no harm. */
public final class CachedCopies {
    /** Gives a large object's chunks, which never change and so need no check. */
    public interface Chunks {
        CompletionStage<Bytes> get(Key chunk, Supplier<CompletionStage<Bytes>> fetch);
    }

    private final String site;
    private final ActorRef<ProxyActor.Command> proxy;
    private final RingClient ring;
    private final Tally tally;

    CachedCopies(String site, ActorRef<ProxyActor.Command> proxy, RingClient ring, Tally tally) {
        this.site = site;
        this.proxy = proxy;
        this.ring = ring;
        this.tally = tally;
    }

    public CompletionStage<Outcome<Found>> get(Bucket bucket, long tenant, Key key) {
        if (!bucket.policy().isCachedAt(site)) {
            return read(bucket, key, Found.NOTHING);
        }
        long began = System.nanoTime();
        CacheKey name = CacheKey.of(bucket.cacheSpace(), key);
        return look(tenant, name)
                .thenCompose(cached -> read(
                                bucket,
                                key,
                                cached.map(copy -> new Found(
                                                copy.item().version(),
                                                copy.item().value()))
                                        .orElse(Found.NOTHING))
                        .thenCompose(outcome -> outcome instanceof Outcome.Done<Found> done
                                ? settle(bucket, tenant, name, cached, done, began)
                                : completedFuture(outcome)));
    }

    public Chunks chunks(Bucket bucket, long tenant, Found manifest) {
        if (!bucket.policy().isCachedAt(site) || !isWorthKeeping(bucket, tenant, manifest)) {
            return (chunk, fetch) -> fetch.get();
        }
        return (chunk, fetch) -> {
            CacheKey name = CacheKey.of(bucket.cacheSpace(), chunk);
            return look(tenant, name).thenCompose(cached -> {
                if (cached.isPresent()) {
                    tally.chunkHit(bucket, tenant, cached.get().item().value().size());
                    return completedFuture(cached.get().item().value());
                }
                return fetch.get().thenApply(bytes -> {
                    ring.tell(name, new Question.Keep(tenant, new Item(Version.NONE, bytes, Item.FOREVER, false)));
                    return bytes;
                });
            });
        };
    }

    private CompletionStage<Outcome<Found>> settle(
            Bucket bucket,
            long tenant,
            CacheKey name,
            Optional<Result.Cached> cached,
            Outcome.Done<Found> done,
            long began) {
        Found found = done.value();
        if (cached.isPresent()
                && cached.get().item().version().tag().equals(found.version().tag())) {
            return tally.hit(
                            bucket,
                            tenant,
                            name,
                            cached.get().item(),
                            cached.get().shared(),
                            began)
                    .thenApply(due -> new Outcome.Done<>(found.throughCache(true), done.rounds()));
        }
        // The site's replica of an eventual bucket had the answer, so there is no fetched copy to keep.
        boolean local = bucket.policy().eventual() != null && done.rounds() == 0;
        Item item =
                found.value() == null || local ? null : new Item(found.version(), found.value(), Item.FOREVER, false);
        Item kept = isWorthKeeping(bucket, tenant, found) ? item : null;
        if (kept != null || cached.isPresent()) {
            ring.tell(name, new Question.Keep(tenant, kept));
        }
        if (local) {
            return completedFuture(done);
        }
        tally.miss(bucket, tenant, name, item, began);
        return completedFuture(new Outcome.Done<>(found.throughCache(false), done.rounds()));
    }

    /** A large object's chunks would push each other out unless all fit. An eventual bucket keeps them as spares. */
    private boolean isWorthKeeping(Bucket bucket, long tenant, Found found) {
        ObjectInfo info = found.version().info();
        return info != null
                && (info.chunked() == null
                        || (bucket.policy().eventual() == null
                                && info.size() + info.valueSize() + Item.MIN_CHARGE_BYTES <= ring.roomFor(tenant)));
    }

    private CompletionStage<Optional<Result.Cached>> look(long tenant, CacheKey name) {
        return ring.ask(name, new Question.Look(tenant, false, Question.NO_TICKET))
                .thenApply(result -> result instanceof Result.Cached cached ? Optional.of(cached) : Optional.empty());
    }

    private CompletionStage<Outcome<Found>> read(Bucket bucket, Key key, Found held) {
        return ProxyActor.ask(proxy, result -> new ProxyActor.Read(bucket.groupOf(key), key, held, result));
    }
}
