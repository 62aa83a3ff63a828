package farthing.protocols.view;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** What is known of a group. Its manager decides one view for each epoch, so the epoch alone identifies it. */
public sealed interface View {
    long epoch();

    /** The placements that hold records. Writes go to the last. */
    List<Placement> placements();

    default boolean isEventual() {
        return !placements().isEmpty() && placements().get(0).layout() instanceof Layout.Eventual;
    }

    /** An eventual bucket's view as plain ABD with the quorums of a reach. It is never sent or stored. */
    default View within(Reach reach) {
        if (this instanceof Stable stable) {
            return new Stable(epoch(), stable.placement().within(reach));
        }
        return this instanceof Moving moving
                ? new Moving(epoch(), moving.from().within(reach), moving.to().within(reach))
                : this;
    }

    /** Whom a query about one key asks. The last poll is of the placement that takes writes. */
    default List<Poll> polls(Key key) {
        if (this instanceof Moving moving && moving.leavesAlone(key)) {
            // Stale operations use the same quorums of the same records, so there is nothing to stop.
            return List.of(new Poll(moving.to(), moving.to().layoutFor(key).queryQuorum()));
        }
        return polls((placement, quorum) -> quorum.applyAsInt(placement.layoutFor(key)));
    }

    /** Whom a listing asks: enough replicas for every key. */
    default List<Poll> pollsForAllKeys() {
        return polls(Placement::greatest);
    }

    /** The newest placement that uses a store, or null if this view has dropped it. */
    default @Nullable Placement placementOf(long store) {
        Placement found = null;
        for (Placement placement : placements()) {
            if (placement.store() == store) {
                found = placement;
            }
        }
        return found;
    }

    private List<Poll> polls(BiFunction<Placement, ToIntFunction<Layout>, Integer> size) {
        if (this instanceof Stable stable) {
            return List.of(new Poll(stable.placement(), size.apply(stable.placement(), Layout::queryQuorum)));
        }
        // Only the largest quorum meets every quorum, so only that many fences stop every stale operation.
        Placement old = placements().get(0);
        Poll fencing = new Poll(old, size.apply(old, Layout::largestQuorum));
        if (!(this instanceof Moving moving)) {
            return List.of(fencing);
        }
        int query = size.apply(moving.to(), Layout::queryQuorum);
        return old.store() == moving.to().store()
                ? List.of(new Poll(moving.to(), Math.max(query, fencing.quorum())))
                : List.of(fencing, new Poll(moving.to(), query));
    }

    /** One layout serves everything. */
    record Stable(long epoch, Placement placement) implements View {
        @Override
        public List<Placement> placements() {
            return List.of(placement);
        }
    }

    /** Operations query both layouts and write only to the new one. */
    record Moving(long epoch, Placement from, Placement to) implements View {
        @Override
        public List<Placement> placements() {
            return List.of(from, to);
        }

        private boolean leavesAlone(Key key) {
            return from.store() == to.store() && from.layoutFor(key).equals(to.layoutFor(key));
        }
    }

    /** The bucket's deletion is being decided. Operations wait for the verdict. */
    record Closed(long epoch, Placement placement) implements View {
        @Override
        public List<Placement> placements() {
            return List.of(placement);
        }
    }

    /** The bucket was deleted. Its id is never used again. */
    record Gone() implements View {
        @Override
        public long epoch() {
            return Long.MAX_VALUE;
        }

        @Override
        public List<Placement> placements() {
            return List.of();
        }
    }
}
