package farthing.protocols.founding;

import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/**
 * Keeps a site's nodes in one Pekko cluster. Any part of a split site may carry on alone, since the journal makes two
 * managers harmless. When parts meet again, those with the higher anchor start afresh and join the lowest.
 */
public final class SiteMerging {
    private static final long LISTEN_MILLIS = 2_000;
    private static final long GIVE_UP_WAITING_MILLIS = 6_000;
    private static final long RIVALRY_MILLIS = 3_000;

    /**
     * Another node of this site.
     *
     * @param anchor the lowest incarnation number in its Pekko cluster, or 0 while it is in none
     */
    public record Neighbour(Member member, boolean up, long anchor) {}

    /** What to do next. */
    public sealed interface Step {
        /** Joins the Pekko cluster at the address; with this node's own, forms one. */
        record Join(Address address) implements Step {}

        record StartAfresh() implements Step {}

        record Stay() implements Step {}
    }

    private final Member self;
    private final long startedAt;
    private long unrivalledAt;

    public SiteMerging(Member self, long now) {
        this.self = self;
        this.startedAt = now;
        this.unrivalledAt = now;
    }

    /** The anchor and the addresses are those of this node's own Pekko cluster. */
    public Step next(long anchor, Set<Address> clustered, List<Neighbour> neighbours, long now) {
        Neighbour lowest = neighbours.stream()
                .filter(other -> other.up()
                        && other.anchor() != 0
                        && !clustered.contains(other.member().address()))
                .min(Comparator.comparingLong(Neighbour::anchor))
                .orElse(null);
        if (anchor == 0 || lowest == null || lowest.anchor() >= anchor) {
            unrivalledAt = now;
        }
        if (anchor != 0) {
            return now - unrivalledAt >= RIVALRY_MILLIS ? new Step.StartAfresh() : new Step.Stay();
        }
        if (lowest != null) {
            return new Step.Join(lowest.member().address());
        }
        boolean first = neighbours.stream()
                .noneMatch(other -> other.up() && other.member().id().compareTo(self.id()) < 0);
        long wait = neighbours.isEmpty() ? 0 : first ? LISTEN_MILLIS : GIVE_UP_WAITING_MILLIS;
        return now - startedAt >= wait ? new Step.Join(self.address()) : new Step.Stay();
    }
}
