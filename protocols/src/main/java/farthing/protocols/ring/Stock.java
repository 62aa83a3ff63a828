package farthing.protocols.ring;

import farthing.protocols.cache.CacheSettings;
import farthing.protocols.cache.Item;
import farthing.protocols.cache.Parcel;
import farthing.protocols.cache.SharedCache;
import farthing.protocols.directory.Tenant;
import farthing.protocols.index.CacheKey;
import farthing.protocols.index.HashRange;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a shard holds, and the rules for each question. Whether it may serve a key is the shard's concern. */
final class Stock {

    private final Consumer<CacheMessage.Evicted> spill;
    private final Tickets tickets;
    private final Leaving leaving = new Leaving();
    private final Set<Long> guests = new TreeSet<>();
    private final Set<Long> spaces = new HashSet<>();

    private Terms terms = Terms.NONE;
    private long maxHeapBytes = Long.MAX_VALUE;
    private double share;
    private SharedCache cache;
    private long now;

    Stock(long seed, Consumer<CacheMessage.Evicted> spill) {

        this.spill = spill;
        this.tickets = new Tickets(seed);
        this.cache = new SharedCache(terms.settings(), this::evicted);
    }

    void follow(Terms next, double nextShare, long time) {
        now = time;
        SharedCache old = cache;
        CacheSettings was = terms.settings();
        CacheSettings is = next.settings();
        if (was.lru() != is.lru() || was.index() != is.index() || was.bucketSize() != is.bucketSize()) {
            cache = new SharedCache(is, this::evicted);
            cache.limitHeap(maxHeapBytes);
        }
        if (next.catalogVersion() != terms.catalogVersion()) {
            guests.retainAll(Set.of(Tenant.ROOT));
        }
        terms = next;
        share = nextShare;
        if (spaces.removeIf(terms::isDead)) {
            old.keysIn(HashRange.ALL).stream()
                    .filter(key -> terms.isDead(key.space()))
                    .forEach(old::remove);
        }
        allocate();
        if (old != cache) {
            old.keysIn(HashRange.ALL).stream()
                    .map(key -> old.take(key, time))
                    .filter(Objects::nonNull)
                    .sorted(Comparator.comparingLong(Parcel::idleMillis).reversed())
                    .forEach(parcel -> cache.adopt(parcel, Long.MAX_VALUE, time));
        }
        tickets.expire(now);
        leaving.expire(now);
    }

    Result answer(CacheKey key, Question question, long time) {
        now = time;
        if (question instanceof Question.Look look) {
            return look(key, look);
        } else if (question instanceof Question.Keep keep) {
            store(keep.tenant(), key, keep.item());
        } else if (question instanceof Question.Reserve) {
            long ticket = tickets.issue(key, true, now);
            leaving.remove(key);
            return ticket == Question.NO_TICKET ? Result.UNAVAILABLE : new Result.Ticketed(ticket);
        } else if (question instanceof Question.Commit commit) {
            if (!tickets.redeem(key, commit.ticket(), 0)) {
                return tickets.endingOf(commit.ticket()) == null ? Result.REFUSED : Result.DONE;
            }
            tickets.voidFetches(key);
            store(commit.tenant(), key, commit.item());
        } else if (question instanceof Question.Fill fill) {
            if (tickets.redeem(key, fill.ticket(), fill.status()) && fill.item() != null) {
                store(fill.tenant(), key, fill.item());
            }
        } else if (question instanceof Question.ConfirmSpill confirm) {
            return leaving.has(key, confirm.ticket()) ? Result.DONE : Result.REFUSED;
        } else if (leaving.has(key, ((Question.EndSpill) question).ticket())) {
            leaving.remove(key);
        }
        return Result.DONE;
    }

    void limitHeap(long bytes) {
        maxHeapBytes = bytes;
        cache.limitHeap(bytes);
    }

    long heapBytes() {
        return cache.heapBytes();
    }

    List<CacheKey> keysIn(HashRange range) {
        return cache.keysIn(range);
    }

    long chargeOf(CacheKey key) {
        return cache.chargeOf(key);
    }

    void drop(HashRange range) {
        cache.keysIn(range).forEach(cache::remove);
        tickets.take(range, now);
        leaving.drop(range);
    }

    /** Gives up a range, of which these are all the keys. */
    CacheMessage.CachePage pack(long term, long since, HashRange range, List<CacheKey> keys, long time) {
        leaving.drop(range);
        return new CacheMessage.CachePage(
                term,
                since,
                range,
                keys.stream()
                        .map(key -> cache.take(key, time))
                        .filter(Objects::nonNull)
                        .toList(),
                tickets.take(range, time));
    }

    void unpack(CacheMessage.CachePage page, long time) {
        now = time;
        page.tickets().forEach(ticket -> tickets.add(ticket, time));
        for (Parcel parcel : page.parcels()) {
            parcel.tenants().forEach(this::welcome);
            spaces.add(parcel.key().space());
            cache.adopt(parcel, idleMillis(), time);
        }
    }

    CacheMessage.Load load(List<HashRange> arcsToHalve, long time) {
        return new CacheMessage.Load(
                cache.entries(), cache.bytesUsedSince(time - idleMillis()), cache.uses(), halfOfFullest(arcsToHalve));
    }

    private Result look(CacheKey key, Question.Look look) {
        welcome(look.tenant());
        SharedCache.Hit hit = cache.get(look.tenant(), key, now);
        Item left = hit == null ? leaving.get(key, now) : null;
        if (hit != null) {
            return new Result.Cached(hit.item(), hit.shared());
        } else if (left != null) {
            return new Result.Cached(left, false);
        }
        Integer ending = tickets.endingOf(look.awaited());
        if (ending != null && ending != 0) {
            return new Result.Unfetched(ending);
        }
        long fetch = tickets.outFor(key, false);
        if (fetch == Question.NO_TICKET) {
            return new Result.Ticketed(look.filling() ? tickets.issue(key, false, now) : Question.NO_TICKET);
        }
        // Nobody waits for a second fetch, or answers that cannot be cached would be fetched one after the other.
        boolean waits = look.filling() && (look.awaited() == Question.NO_TICKET || look.awaited() == fetch);
        return waits ? new Result.Fetching(fetch) : new Result.Ticketed(Question.NO_TICKET);
    }

    private void store(long tenant, CacheKey key, @Nullable Item item) {
        leaving.remove(key);
        if (item == null || item.lifeMillis() <= 0 || terms.isDead(key.space())) {
            cache.remove(key);
        } else {
            welcome(tenant);
            spaces.add(key.space());
            cache.put(tenant, key, item, now);
        }
    }

    /** A write that is under way may already have deleted the spilled copy. */
    private void evicted(CacheKey key, Item item) {
        if (item.spills() && tickets.outFor(key, true) == Question.NO_TICKET) {
            long ticket = tickets.nextNumber();
            if (leaving.add(key, item, ticket, now)) {
                spill.accept(new CacheMessage.Evicted(ticket, key, item));
            }
        }
    }

    private void welcome(long tenant) {
        if (!terms.allowances().containsKey(tenant) && !terms.sharers().contains(tenant) && guests.add(tenant)) {
            allocate();
        }
    }

    private void allocate() {
        cache.allocate(terms.allocations(share, guests), now);
    }

    private long idleMillis() {
        return terms.settings().idleSeconds() * 1_000L;
    }

    private CacheMessage.@Nullable Half halfOfFullest(List<HashRange> arcs) {
        CacheMessage.Half best = null;
        long most = 0;
        for (HashRange arc : arcs) {
            List<CacheKey> keys = cache.keysIn(arc);
            long bytes = bytesOf(keys);
            if (keys.size() > 1 && bytes > most) {
                List<CacheKey> first = keys.subList(0, keys.size() / 2);
                most = bytes;
                best = new CacheMessage.Half(
                        new HashRange(arc.first(), first.get(first.size() - 1).hash()),
                        (double) bytesOf(first) / cache.storedBytes());
            }
        }
        return best;
    }

    private long bytesOf(List<CacheKey> keys) {
        return keys.stream().mapToLong(cache::chargeOf).sum();
    }
}
