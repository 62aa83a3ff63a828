package farthing.actors.cache;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.origin.Fetched;
import farthing.actors.origin.Origins;
import farthing.protocols.cache.Item;
import farthing.protocols.cache.Lifetimes;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.index.CacheKey;
import farthing.protocols.policy.CachePolicy;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Tag;
import farthing.protocols.register.UploadId;
import farthing.protocols.register.Version;
import farthing.protocols.ring.Question;
import farthing.protocols.ring.Result;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/** Requests to buckets of the kind {@code cache}. A miss goes on to the spilled copy, and then to the origin. */
public final class CacheBuckets {
    private static final int NOT_FOUND = 404;
    private static final int FAILED = 502;
    private static final long MAX_WRITING_BYTES = 128 << 20;

    private final String site;
    private final RingClient ring;
    private final Tally tally;
    private final SpillStore spills;
    private final Origins origins;
    private final AtomicLong writingBytes = new AtomicLong();

    CacheBuckets(String site, RingClient ring, Tally tally, SpillStore spills, Origins origins) {
        this.site = site;
        this.ring = ring;
        this.tally = tally;
        this.spills = spills;
        this.origins = origins;
    }

    public CompletionStage<Outcome<Found>> get(Bucket bucket, long tenant, Key key) {
        CachePolicy.Volatile policy =
                (CachePolicy.Volatile) requireNonNull(bucket.policy().cache());
        if (!bucket.policy().isCachedAt(site)) {
            return origins.fetch(policy, key).thenApply(CacheBuckets::missed);
        }
        long began = System.nanoTime();
        CacheKey name = CacheKey.of(bucket.cacheSpace(), key);
        boolean fills = policy.origin() != null || policy.spillTo() != null;
        return ring.ask(name, new Question.Look(tenant, fills, Question.NO_TICKET))
                .thenCompose(result -> {
                    if (result instanceof Result.Cached cached) {
                        return tally.hit(bucket, tenant, name, cached.item(), cached.shared(), began)
                                .thenApply(due -> hit(cached.item()));
                    } else if (result instanceof Result.Unfetched awaited) {
                        tally.miss(bucket, tenant, name, null, began);
                        return completedFuture(missed(
                                awaited.status() == NOT_FOUND
                                        ? new Fetched.Absent()
                                        : new Fetched.Failed(Failure.ORIGIN)));
                    }
                    long ticket = result instanceof Result.Ticketed granted ? granted.ticket() : Question.NO_TICKET;
                    return spills.read(bucket, name).thenCompose(spilled -> {
                        if (spilled instanceof Outcome.Done<Optional<Item>> done
                                && done.value().isPresent()) {
                            fill(tenant, name, ticket, done.value().get(), 0);
                            return tally.hit(bucket, tenant, name, done.value().get(), false, began)
                                    .thenApply(due -> hit(done.value().get()).after(done.rounds()));
                        }
                        return origins.fetch(policy, key).thenApply(fetched -> {
                            Item item = fetched instanceof Fetched.Whole whole && whole.lifeMillis() > 0
                                    ? itemOf(bucket, whole.info(), whole.value(), whole.lifeMillis())
                                    : null;
                            // A spilled copy that could not be read may be newer than the origin's, and must not be
                            // hidden.
                            fill(
                                    tenant,
                                    name,
                                    ticket,
                                    spilled instanceof Outcome.Done ? item : null,
                                    statusOf(fetched));
                            tally.miss(bucket, tenant, name, item, began);
                            return missed(fetched).after(spilled.rounds());
                        });
                    });
                });
    }

    /** A part of an object that {@link #get} has just found at the origin, and that is too large to cache. */
    public Outcome<Source<ByteString, ?>> stream(UploadId id, long start, long end) {
        return origins.stream(id, start, end);
    }

    public CompletionStage<Outcome<Version>> put(Bucket bucket, long tenant, Key key, ObjectInfo info, Bytes value) {
        CachePolicy.Volatile policy =
                (CachePolicy.Volatile) requireNonNull(bucket.policy().cache());
        if (!bucket.policy().isCachedAt(site)) {
            return completedFuture(new Outcome.Failed<>(Failure.OUTSIDE_SITES, false, 0));
        }
        Item item = itemOf(bucket, info, value, Lifetimes.ofWrite(policy.ttlSeconds(), info.headers()));
        CompletionStage<Outcome<Version>> written = writingBytes.addAndGet(value.size()) > MAX_WRITING_BYTES
                ? completedFuture(new Outcome.Failed<>(Failure.BUSY, false, 0))
                : write(bucket, tenant, key, item);
        return written.whenComplete((outcome, never) -> writingBytes.addAndGet(-value.size()));
    }

    public CompletionStage<Outcome<Version>> delete(Bucket bucket, long tenant, Key key) {
        return bucket.policy().isCachedAt(site)
                ? write(bucket, tenant, key, null)
                : completedFuture(new Outcome.Done<>(Version.NONE, 0));
    }

    private CompletionStage<Outcome<Version>> write(Bucket bucket, long tenant, Key key, @Nullable Item item) {
        CacheKey name = CacheKey.of(bucket.cacheSpace(), key);
        AtomicInteger rounds = new AtomicInteger();
        AtomicReference<Failure> failure = new AtomicReference<>(Failure.NO_CACHE);
        tally.written(bucket, tenant, name, item);
        return ring.write(
                        tenant,
                        name,
                        item,
                        () -> spills.delete(bucket, name).thenApply(outcome -> {
                            rounds.addAndGet(outcome.rounds());
                            if (outcome instanceof Outcome.Failed) {
                                failure.set(Failure.NO_QUORUM);
                            }
                            return outcome instanceof Outcome.Done;
                        }))
                .thenApply(written -> written
                        ? new Outcome.Done<>(item == null ? Version.NONE : item.version(), rounds.get())
                        : new Outcome.Failed<>(requireNonNull(failure.get()), true, rounds.get()));
    }

    private void fill(long tenant, CacheKey name, long ticket, @Nullable Item item, int status) {
        if (ticket != Question.NO_TICKET) {
            ring.tell(name, new Question.Fill(tenant, ticket, item, status));
        }
    }

    private static int statusOf(Fetched fetched) {
        if (fetched instanceof Fetched.Absent) {
            return NOT_FOUND;
        }
        return fetched instanceof Fetched.Failed failed && failed.failure() == Failure.ORIGIN ? FAILED : 0;
    }

    private static Item itemOf(Bucket bucket, ObjectInfo info, Bytes value, long lifeMillis) {
        return new Item(
                new Version(Tag.ZERO, info), value, lifeMillis, bucket.policy().spillTo() != null);
    }

    private static Outcome<Found> hit(Item item) {
        return new Outcome.Done<>(new Found(item.version(), item.value()).throughCache(true), 0);
    }

    private static Outcome<Found> missed(Fetched fetched) {
        if (fetched instanceof Fetched.Failed failed) {
            return new Outcome.Failed<>(failed.failure(), false, 0);
        }
        Found found = fetched instanceof Fetched.Whole whole
                ? new Found(new Version(Tag.ZERO, whole.info()), whole.value())
                : Found.NOTHING;
        return new Outcome.Done<>(found.throughCache(false), 0);
    }
}
