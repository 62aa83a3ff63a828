package farthing.protocols.replica;

import farthing.protocols.register.Marks;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * What a replica knows of one key, apart from the payloads' bytes. Times are on the {@link RunningClock}.
 *
 * @param current the highest finalized version
 * @param held tags up to the current one whose payloads are kept, in order
 * @param pending prewritten versions above the current one
 * @param changedAt when the current version arrived or, if later, became complete
 * @param choreAt when upkeep next looks at this key, or {@link #NO_CHORE}
 * @param spareUntil when an eventual bucket's spare copy is dropped; zero for every other record
 */
public record KeyRecord(
        Version current,
        Marks marks,
        List<Tag> held,
        List<Pending> pending,
        long changedAt,
        long choreAt,
        long spareUntil) {
    public static final long NO_CHORE = 0;
    public static final KeyRecord EMPTY =
            new KeyRecord(Version.NONE, Marks.UNKNOWN, List.of(), List.of(), 0, NO_CHORE, 0);

    /** A fragment that may yet be finalized. */
    public record Pending(Version version, long since) {}

    public boolean isEmpty() {
        return current.isNone() && pending.isEmpty();
    }

    /** Every tag that has a payload on disk. */
    public List<Tag> payloadTags() {
        if (pending.isEmpty()) {
            return held;
        }
        List<Tag> tags = new ArrayList<>(held);
        pending.forEach(waiting -> tags.add(waiting.version().tag()));
        return tags;
    }

    long highestCounter() {
        long counter = current.tag().counter();
        for (Pending waiting : pending) {
            counter = Math.max(counter, waiting.version().tag().counter());
        }
        return counter;
    }

    boolean needsRepair() {
        return !pending.isEmpty() || (!current.isNone() && !marks.isComplete());
    }

    boolean holdsOlderPayloads() {
        return !held.isEmpty() && current.tag().isAbove(held.get(0));
    }

    /** Notes a payload for a version that is not below the current one. */
    KeyRecord withPayload(Version version, long now) {
        Tag tag = version.tag();
        if (!tag.isAbove(current.tag())) {
            return held.contains(tag) ? this : withPayloads(appended(held, tag), pending);
        }
        // A repeated prewrite starts the grace period again, since its sender is about to finalize.
        List<Pending> others = pendingWhere(waiting -> !waiting.version().tag().equals(tag));
        return withPayloads(held, appended(others, new Pending(version, now)));
    }

    /** Payloads are dropped only here and in {@link #withoutOlderPayloads}: below a higher finalized tag. */
    KeyRecord finalized(Version version, int olderPayloadsKept, long now) {
        Tag tag = version.tag();
        if (!tag.isAbove(current.tag())) {
            return this;
        }
        List<Tag> reached = payloadTags().stream()
                .filter(kept -> !kept.isAbove(tag))
                .sorted()
                .toList();
        int keep = olderPayloadsKept + (reached.contains(tag) ? 1 : 0);
        return new KeyRecord(
                version,
                Marks.UNKNOWN,
                List.copyOf(reached.subList(Math.max(0, reached.size() - keep), reached.size())),
                pendingWhere(waiting -> waiting.version().tag().isAbove(tag)),
                now,
                choreAt,
                0);
    }

    KeyRecord withoutOlderPayloads() {
        return withPayloads(held.contains(current.tag()) ? List.of(current.tag()) : List.of(), pending);
    }

    KeyRecord withoutOrphans(Tag above, long prewrittenBy) {
        return withPayloads(
                held,
                pendingWhere(waiting -> !waiting.version().tag().isAbove(above) || waiting.since() > prewrittenBy));
    }

    KeyRecord marked(Marks told, long now) {
        Marks merged = marks.merge(told);
        boolean completed = merged.isComplete() && !marks.isComplete();
        return new KeyRecord(current, merged, held, pending, completed ? now : changedAt, choreAt, spareUntil);
    }

    boolean holdsCurrent() {
        return held.contains(current.tag());
    }

    boolean isSpare() {
        return spareUntil != 0;
    }

    KeyRecord withSpareUntil(long time) {
        return new KeyRecord(current, marks, held, pending, changedAt, choreAt, time);
    }

    KeyRecord withoutSpare(int self) {
        return withPayloads(List.of(), pending).withSpareUntil(0).relocated(Replicas.NONE, Replicas.NONE.with(self));
    }

    /** A new keeper sees to it that every replica hears of the version, until it is told that they have. */
    KeyRecord pinned() {
        return new KeyRecord(current, new Marks(marks.holders(), Replicas.EVERY), held, pending, changedAt, choreAt, 0);
    }

    KeyRecord relocated(Replicas gained, Replicas lost) {
        Marks moved = new Marks(marks.holders().union(gained).minus(lost), marks.missing());
        return new KeyRecord(current, moved, held, pending, changedAt, choreAt, spareUntil);
    }

    KeyRecord withChoreAt(long time) {
        return new KeyRecord(current, marks, held, pending, changedAt, time, spareUntil);
    }

    private KeyRecord withPayloads(List<Tag> newHeld, List<Pending> newPending) {
        return new KeyRecord(current, marks, newHeld, newPending, changedAt, choreAt, spareUntil);
    }

    private List<Pending> pendingWhere(Predicate<Pending> test) {
        return pending.isEmpty() ? pending : pending.stream().filter(test).toList();
    }

    private static <T> List<T> appended(List<T> list, T last) {
        List<T> longer = new ArrayList<>(list);
        longer.add(last);
        return List.copyOf(longer);
    }
}
