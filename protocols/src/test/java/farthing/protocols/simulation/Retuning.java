package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Quorums;
import farthing.protocols.view.Placement;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;

/** What a move within one store does to a key's quorums. The tuned seeds of a build must reach every one. */
enum Retuning {
    ADDED_OVERRIDE_RAISES_WRITE_QUORUM,
    ADDED_OVERRIDE_LOWERS_WRITE_QUORUM,
    CHANGED_OVERRIDE_RAISES_WRITE_QUORUM,
    CHANGED_OVERRIDE_LOWERS_WRITE_QUORUM,
    REMOVED_OVERRIDE_RAISES_WRITE_QUORUM,
    REMOVED_OVERRIDE_LOWERS_WRITE_QUORUM,
    OVERRIDE_STAYS,
    OVERRIDE_CHANGES_AS_THE_TAIL_RISES,
    OVERRIDE_CHANGES_AS_THE_TAIL_FALLS,
    FROM_READ_ONE_TO_WRITE_ONE,
    FROM_WRITE_ONE_TO_READ_ONE;

    static Set<Retuning> of(Placement from, Placement to, Key key) {
        Set<Retuning> kinds = EnumSet.noneOf(Retuning.class);
        Quorums before = from.overrides().get(key);
        Quorums after = to.overrides().get(key);
        int rise = to.layoutFor(key).settleQuorum() - from.layoutFor(key).settleQuorum();
        int tailRise = to.layout().settleQuorum() - from.layout().settleQuorum();
        if (Objects.equals(before, after)) {
            return before == null ? kinds : EnumSet.of(OVERRIDE_STAYS);
        }
        if (tailRise != 0) {
            kinds.add(tailRise > 0 ? OVERRIDE_CHANGES_AS_THE_TAIL_RISES : OVERRIDE_CHANGES_AS_THE_TAIL_FALLS);
        }
        // A rising tail has every key swept, which would hide an override's own mistakes.
        if (rise == 0 || tailRise > 0) {
            return kinds;
        }
        if (before == null) {
            kinds.add(rise > 0 ? ADDED_OVERRIDE_RAISES_WRITE_QUORUM : ADDED_OVERRIDE_LOWERS_WRITE_QUORUM);
        } else if (after == null) {
            kinds.add(rise > 0 ? REMOVED_OVERRIDE_RAISES_WRITE_QUORUM : REMOVED_OVERRIDE_LOWERS_WRITE_QUORUM);
        } else {
            kinds.add(rise > 0 ? CHANGED_OVERRIDE_RAISES_WRITE_QUORUM : CHANGED_OVERRIDE_LOWERS_WRITE_QUORUM);
        }
        if (Math.abs(rise) == to.size() - 1
                && (rise > 0 ? to : from).layoutFor(key).queryQuorum() == 1) {
            kinds.add(rise > 0 ? FROM_WRITE_ONE_TO_READ_ONE : FROM_READ_ONE_TO_WRITE_ONE);
        }
        return kinds;
    }
}
