package farthing.protocols.ring;

import farthing.protocols.index.CacheKey;
import farthing.protocols.index.HashRange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The writes and fetches that are under way for a shard's keys. */
final class Tickets {
    /** Longer than any write or fetch lasts. */
    static final long LIFE_MILLIS = 30_000;

    private static final int MAX_OPEN = 16_384;
    private static final int MAX_REMEMBERED = 4_096;

    private record Open(long number, CacheKey key, boolean writes, long expiresAt) {}

    private final Map<CacheKey, List<Open>> byKey = new HashMap<>();
    private final Map<Long, Integer> endings = new LinkedHashMap<>();

    private int count;
    private long last;

    /** Tickets migrate, so each shard numbers them from a random start. */
    Tickets(long seed) {
        this.last = seed >>> 2;
    }

    long nextNumber() {
        return ++last;
    }

    /** {@link Question#NO_TICKET} if too many are out. */
    long issue(CacheKey key, boolean writes, long now) {
        if (count >= MAX_OPEN) {
            return Question.NO_TICKET;
        }
        add(new CacheMessage.Ticket(nextNumber(), key, writes, LIFE_MILLIS), now);
        return last;
    }

    void add(CacheMessage.Ticket ticket, long now) {
        byKey.computeIfAbsent(ticket.key(), key -> new ArrayList<>(1))
                .add(new Open(ticket.number(), ticket.key(), ticket.writes(), now + ticket.lifeMillis()));
        count++;
    }

    /** The number of any ticket of this kind. */
    long outFor(CacheKey key, boolean writes) {
        return byKey.getOrDefault(key, List.of()).stream()
                .filter(open -> open.writes == writes)
                .mapToLong(Open::number)
                .findFirst()
                .orElse(Question.NO_TICKET);
    }

    /** Returns whether it was still good. */
    boolean redeem(CacheKey key, long number, int status) {
        boolean good = removeIf(key, open -> open.number == number);
        if (good) {
            endings.put(number, status);
            if (endings.size() > MAX_REMEMBERED) {
                endings.remove(endings.keySet().iterator().next());
            }
        }
        return good;
    }

    /** The status that a ticket was lately redeemed with. */
    @Nullable
    Integer endingOf(long number) {
        return endings.get(number);
    }

    void voidFetches(CacheKey key) {
        removeIf(key, open -> !open.writes);
    }

    List<CacheMessage.Ticket> take(HashRange range, long now) {
        List<CacheMessage.Ticket> taken = new ArrayList<>();
        for (CacheKey key : byKey.keySet().stream()
                .filter(key -> range.contains(key.hash()))
                .sorted()
                .toList()) {
            removeIf(
                    key,
                    open -> taken.add(new CacheMessage.Ticket(open.number, key, open.writes, open.expiresAt - now)));
        }
        return taken;
    }

    void expire(long now) {
        List.copyOf(byKey.keySet()).forEach(key -> removeIf(key, open -> open.expiresAt <= now));
    }

    private boolean removeIf(CacheKey key, Predicate<Open> unwanted) {
        List<Open> open = byKey.get(key);
        if (open == null) {
            return false;
        }
        int before = open.size();
        open.removeIf(unwanted);
        count -= before - open.size();
        if (open.isEmpty()) {
            byKey.remove(key);
        }
        return open.size() < before;
    }
}
