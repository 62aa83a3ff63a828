package farthing.protocols.ring;

import farthing.protocols.cache.Item;
import farthing.protocols.index.CacheKey;
import farthing.protocols.node.NodeId;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Puts a storage node's questions to the shards, and repeats them while keys migrate. Each calls back exactly once. */
public final class Router {
    public static final Duration TICK = Duration.ofMillis(20);

    /** Long enough for a dead node's arcs to pass to another. */
    private static final long PATIENCE_MILLIS = 8_000;

    /** For a question whose asker can do without the cache. */
    private static final long HURRIED_MILLIS = 1_000;

    private static final long RESEND_MILLIS = 1_000;
    private static final int MAX_PENDING = 8_192;
    private static final int MAX_WRITE_ATTEMPTS = 3;

    /** Deletes a key's spilled copy, and says whether that worked. */
    public interface Invalidation {
        void run(Consumer<Boolean> then);
    }

    private static final class Pending {
        final CacheKey key;

        final Consumer<Result> then;

        Question question;
        long deadline;
        long sendAt;

        Pending(CacheKey key, Question question, boolean hurried, long now, Consumer<Result> then) {
            this.key = key;
            this.question = question;

            this.then = then;
            this.deadline = now + (hurried ? HURRIED_MILLIS : PATIENCE_MILLIS);
        }
    }

    private final CacheMessage.Post post;
    private final LongSupplier clock;
    private final Map<Long, Pending> pending = new LinkedHashMap<>();

    /** Until when hurried questions do not wait for an owner that let one down. Null stands for the lack of a ring. */
    private final Map<@Nullable Owner, Long> shunned = new HashMap<>();

    /** Misses that were given up. A late answer may bring a ticket, for which later readers of the key would wait. */
    private final Map<Long, CacheKey> abandoned = new LinkedHashMap<>();

    private Ring ring = Ring.NONE;
    private long lastId;

    /** Ids start at random, so that an answer to the node's last run matches nothing. */
    public Router(long seed, LongSupplier clock, CacheMessage.Post post) {
        this.lastId = seed >>> 2;
        this.clock = clock;
        this.post = post;
    }

    public void follow(Ring next) {
        if (next.term() != ring.term() || next.epoch() > ring.epoch()) {
            Ring before = ring;
            ring = next;
            shunned.keySet().retainAll(next.owners());
            pending.values().stream()
                    .filter(asked -> !Objects.equals(ownerOf(before, asked.key), ownerOf(next, asked.key)))
                    .forEach(asked -> asked.sendAt = Long.MIN_VALUE);
            tick();
        }
    }

    /** A hurried question is soon given up, and at once where another just was. */
    public void ask(CacheKey key, Question question, boolean hurried, Consumer<Result> then) {
        long now = clock.getAsLong();
        if (pending.size() >= MAX_PENDING
                || (hurried && shunned.getOrDefault(ownerOf(ring, key), Long.MIN_VALUE) > now)) {
            then.accept(Result.UNAVAILABLE);
        } else {
            Pending asked = new Pending(key, question, hurried, now, then);
            pending.put(++lastId, asked);
            send(lastId, asked, now);
        }
    }

    /** Sends a question whose answer nobody needs. A fill that does not get through still ends its ticket. */
    public void tell(CacheKey key, Question question) {
        ask(key, question, true, result -> {
            if (result instanceof Result.Unavailable && question instanceof Question.Fill fill) {
                giveBack(key, fill.ticket(), fill.status());
            }
        });
    }

    /** Stores an item, or with null deletes the key, and says whether that is certain to have happened. */
    public void write(
            long tenant, CacheKey key, @Nullable Item item, Invalidation invalidation, Consumer<Boolean> then) {
        write(tenant, key, item, invalidation, MAX_WRITE_ATTEMPTS, then);
    }

    public void receive(NodeId from, CacheMessage.CacheAnswer answer) {
        if (!(answer.result() instanceof Result.Unavailable)) {
            shunned.keySet().removeIf(owner -> owner != null && owner.node().equals(from));
        }
        Pending asked = pending.remove(answer.id());
        if (asked == null) {
            CacheKey key = abandoned.remove(answer.id());
            if (key != null && answer.result() instanceof Result.Ticketed late && late.ticket() != Question.NO_TICKET) {
                giveBack(key, late.ticket(), 0);
            }
            return;
        }
        long now = clock.getAsLong();
        Result result = answer.result();
        if (result instanceof Result.Elsewhere elsewhere) {
            pending.put(answer.id(), asked);
            post.send(elsewhere.node(), new CacheMessage.CacheAsk(answer.id(), asked.key, asked.question));
        } else if (result instanceof Result.Unavailable || result instanceof Result.Fetching) {
            if (result instanceof Result.Fetching fetching && asked.question instanceof Question.Look look) {
                asked.question = new Question.Look(look.tenant(), true, fetching.ticket());
                asked.deadline = now + HURRIED_MILLIS;
            }
            asked.sendAt = now;
            pending.put(answer.id(), asked);
        } else {
            asked.then.accept(result);
        }
    }

    public boolean needsTicks() {
        return !pending.isEmpty();
    }

    public void tick() {
        long now = clock.getAsLong();
        new LinkedHashMap<>(pending).forEach((id, asked) -> {
            if (now >= asked.deadline) {
                pending.remove(id);
                shunned.put(ownerOf(ring, asked.key), now + Shard.LEASE_MILLIS);
                if (asked.question instanceof Question.Look look && look.filling()) {
                    abandoned.put(id, asked.key);
                    if (abandoned.size() > MAX_PENDING) {
                        abandoned.remove(abandoned.keySet().iterator().next());
                    }
                }
                asked.then.accept(Result.UNAVAILABLE);
            } else if (now >= asked.sendAt) {
                send(id, asked, now);
            }
        });
    }

    /** A lost ticket leaves open whether the item was stored and overwritten, so the write goes on as a delete. */
    private void write(
            long tenant,
            CacheKey key,
            @Nullable Item item,
            Invalidation invalidation,
            int attempts,
            Consumer<Boolean> then) {
        ask(key, new Question.Reserve(), false, reserved -> {
            if (!(reserved instanceof Result.Ticketed granted)) {
                then.accept(false);
                return;
            }
            invalidation.run(invalidated -> ask(
                    key, new Question.Commit(tenant, granted.ticket(), invalidated ? item : null), false, committed -> {
                        if (invalidated && committed instanceof Result.Refused && attempts > 1) {
                            write(tenant, key, null, invalidation, attempts - 1, then);
                        } else {
                            then.accept(invalidated && committed instanceof Result.Done);
                        }
                    }));
        });
    }

    private void giveBack(CacheKey key, long ticket, int status) {
        ask(key, new Question.Fill(0, ticket, null, status), false, ended -> {});
    }

    private void send(long id, Pending asked, long now) {
        Owner owner = ownerOf(ring, asked.key);
        asked.sendAt = now + RESEND_MILLIS;
        if (owner != null) {
            post.send(owner.node(), new CacheMessage.CacheAsk(id, asked.key, asked.question));
        }
    }

    private static @Nullable Owner ownerOf(Ring ring, CacheKey key) {
        Ring.Arc arc = ring.arcAt(key.hash());
        return arc == null ? null : arc.owner();
    }
}
