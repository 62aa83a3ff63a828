package farthing.protocols.tuner;

import farthing.protocols.data.Key;
import farthing.protocols.directory.OverrideRoom;
import farthing.protocols.layout.Quorums;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Decides which keys get the overrides that there is room for. Tenants take turns, each with its hottest key. */
final class Allotment {
    private static final double MIN_SEEN_REQUESTS = 1.5;

    /** A key must be this much hotter than one that has an override to take its place. */
    private static final double INCUMBENCY = 2;

    private record Wish(Key key, Quorums quorums, double heat) {}

    private static final class Turn {
        final long tenant;
        final Deque<Wish> wishes;
        int slots;

        Turn(long tenant, List<Wish> wishes) {
            this.tenant = tenant;
            wishes.sort(Comparator.comparingDouble(wish -> -wish.heat()));
            this.wishes = new ArrayDeque<>(wishes);
        }
    }

    private final Heat heat;
    private final Advice advice;
    private final Setting present;
    private final Predicate<Heat.Known> eligible;
    private final Predicate<Key> frozen;
    private final int slots;

    /**
     * Prepares the choice.
     *
     * @param eligible the keys that may have an override
     * @param frozen those that must keep the quorums they have
     */
    Allotment(
            Heat heat,
            Advice advice,
            Setting present,
            Predicate<Heat.Known> eligible,
            Predicate<Key> frozen,
            int slots) {
        this.heat = heat;
        this.advice = advice;
        this.present = present;
        this.eligible = eligible;
        this.frozen = frozen;
        this.slots = slots;
    }

    /** A key whose quorums would be the tail's needs no override, which leaves its room to others. */
    Setting with(Quorums tail, int maxNewKeys) {
        PriorityQueue<Turn> turns = new PriorityQueue<>(
                Comparator.<Turn>comparingInt(turn -> turn.slots).thenComparingLong(turn -> turn.tenant));
        wishes(tail).forEach((tenant, wishes) -> turns.add(new Turn(tenant, wishes)));
        Map<Key, Quorums> chosen = new HashMap<>();
        int room = slots;
        int newKeys = 0;
        while (!turns.isEmpty() && room > 0) {
            Turn turn = turns.remove();
            Wish wish = turn.wishes.remove();
            int needed = OverrideRoom.slots(wish.key());
            boolean isNew = !present.overrides().containsKey(wish.key());
            if (needed <= room && !(isNew && newKeys == maxNewKeys)) {
                chosen.put(wish.key(), wish.quorums());
                newKeys += isNew ? 1 : 0;
                room -= needed;
                turn.slots += needed;
            }
            if (!turn.wishes.isEmpty()) {
                turns.add(turn);
            }
        }
        return new Setting(tail, chosen);
    }

    private Map<Long, List<Wish>> wishes(Quorums tail) {
        Map<Long, List<Wish>> wishes = new TreeMap<>();
        for (Heat.Known known : heat.keys()) {
            Quorums own = present.overrides().get(known.key());
            if (!eligible.test(known) || (own == null && known.seen() < MIN_SEEN_REQUESTS)) {
                continue;
            }
            Quorums standing = own == null ? tail : own;
            Quorums wanted = frozen.test(known.key())
                    ? standing
                    : heat.mixOf(known).map(mix -> advice.choose(mix, standing)).orElse(standing);
            if (!wanted.equals(tail)) {
                wishes.computeIfAbsent(known.tenant(), tenant -> new ArrayList<>())
                        .add(new Wish(
                                known.key(), wanted, known.traffic().requests() * (own == null ? 1 : INCUMBENCY)));
            }
        }
        return wishes;
    }
}
