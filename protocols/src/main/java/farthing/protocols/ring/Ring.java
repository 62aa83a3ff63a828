package farthing.protocols.ring;

import static java.util.Objects.requireNonNull;

import farthing.protocols.index.HashRange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Who serves each hash.
 *
 * @param term names the coordinator that made it
 * @param arcs in order, covering every hash; none until the coordinator has nodes
 * @param move the migration under way. Its range still counts as its source's.
 */
public record Ring(
        long term, long epoch, List<Arc> arcs, @Nullable Migration move) {
    public static final Ring NONE = new Ring(0, 0, List.of(), null);

    /**
     * One owner's stretch.
     *
     * @param since the epoch from which nobody else has served it. Whatever the owner stored earlier may be stale.
     */
    public record Arc(HashRange range, Owner owner, long since) {}

    /** A range on its way, since an epoch. */
    public record Migration(HashRange range, Owner from, Owner to, long since) {}

    public Ring {
        arcs = List.copyOf(arcs);
    }

    public @Nullable Arc arcAt(long hash) {
        int low = 0;
        int high = arcs.size() - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (arcs.get(middle).range().last() < hash) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return arcs.isEmpty() ? null : arcs.get(low);
    }

    /** In the order of their first arcs, and last the target of the migration. */
    public Set<Owner> owners() {
        Set<Owner> owners = new LinkedHashSet<>();
        arcs.forEach(arc -> owners.add(arc.owner()));
        if (move != null) {
            owners.add(move.to());
        }
        return owners;
    }

    List<HashRange> rangesOf(Owner owner) {
        return arcs.stream()
                .filter(arc -> arc.owner().equals(owner))
                .map(Arc::range)
                .toList();
    }

    double shareOf(Owner owner) {
        return rangesOf(owner).stream().mapToDouble(HashRange::share).sum();
    }

    /** The range goes to an owner, empty. */
    Ring giving(HashRange range, Owner owner) {
        return new Ring(term, epoch + 1, cutIn(new Arc(range, owner, epoch + 1)), move);
    }

    Ring moving(HashRange range, Owner from, Owner to) {
        return new Ring(term, epoch + 1, arcs, new Migration(range, from, to, epoch + 1));
    }

    Ring withMoveDone() {
        Migration done = requireNonNull(move);
        return new Ring(term, epoch + 1, cutIn(new Arc(done.range(), done.to(), done.since())), null);
    }

    /** Each side has only a part of the range's entries, and cannot know the other's later writes. */
    Ring withMoveGivenUp(Owner heir) {
        return new Ring(term, epoch, arcs, null).giving(requireNonNull(move).range(), heir);
    }

    /** Every owner starts again from nothing. */
    Ring emptied() {
        return new Ring(
                term,
                epoch + 1,
                arcs.stream()
                        .map(arc -> new Arc(arc.range(), arc.owner(), epoch + 1))
                        .toList(),
                null);
    }

    /** Joins the neighbouring arcs of an owner that has seen this ring, and so has dropped what was stale in either. */
    Ring joining(Owner owner) {
        List<Arc> joined = new ArrayList<>();
        for (Arc arc : arcs) {
            Arc last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
            if (last != null && last.owner().equals(owner) && arc.owner().equals(owner)) {
                joined.set(
                        joined.size() - 1,
                        new Arc(
                                new HashRange(last.range().first(), arc.range().last()),
                                owner,
                                Math.max(last.since(), arc.since())));
            } else {
                joined.add(arc);
            }
        }
        return joined.size() == arcs.size() ? this : new Ring(term, epoch + 1, joined, move);
    }

    private List<Arc> cutIn(Arc added) {
        HashRange range = added.range();
        List<Arc> cut = new ArrayList<>(List.of(added));
        for (Arc arc : arcs) {
            HashRange old = arc.range();
            if (old.first() < range.first()) {
                cut.add(new Arc(
                        new HashRange(old.first(), Math.min(old.last(), range.first() - 1)), arc.owner(), arc.since()));
            }
            if (old.last() > range.last()) {
                cut.add(new Arc(
                        new HashRange(Math.max(old.first(), range.last() + 1), old.last()), arc.owner(), arc.since()));
            }
        }
        cut.sort(Comparator.comparingLong(arc -> arc.range().first()));
        return cut;
    }
}
