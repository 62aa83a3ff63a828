package farthing.protocols.planner;

import farthing.protocols.planner.Design.Role;
import java.util.ArrayList;
import java.util.List;

/** The designs one step away from another. They may be invalid until a {@link Space} has fitted them. */
final class Moves {
    private static final List<Role> MEMBER_ROLES = List.of(Role.WITNESS, Role.STANDBY, Role.ACTIVE);

    private Moves() {}

    /** Another protocol, code or quorum size on the same sites. */
    static List<Design> ofSizes(Design design) {
        List<Design> moves = new ArrayList<>();
        moves.add(design.withSizes(!design.coded(), 1, design.query(), 0));
        for (int k = -1; k <= 1; k++) {
            for (int query = -1; query <= 1; query++) {
                for (int spare = -1; spare <= 1; spare++) {
                    moves.add(design.resized(k, query, spare));
                }
            }
        }
        return moves;
    }

    /** The site joins, leaves, takes another role, or trades roles with a member. */
    static List<Design> ofSite(Design design, int site) {
        List<Design> moves = new ArrayList<>();
        Role present = design.role(site);
        for (Role role : MEMBER_ROLES) {
            if (present == Role.OUTSIDE) {
                addResized(moves, design.with(site, role), 1);
            } else if (role != present) {
                moves.add(design.with(site, role));
                moves.add(design.with(site, role).resized(role.compareTo(present) > 0 ? 1 : -1, 0, 0));
            }
        }
        if (present != Role.OUTSIDE) {
            addResized(moves, design.with(site, Role.OUTSIDE), -1);
        }
        for (long rest = design.sites(); rest != 0; rest &= rest - 1) {
            int member = Long.numberOfTrailingZeros(rest);
            // Of two members, the one in the lesser role proposes the trade, so that it is tried once.
            if (design.role(member).compareTo(present) > 0) {
                moves.add(design.with(site, design.role(member)).with(member, present));
            }
        }
        return moves;
    }

    /** A change in the number of sites may go to the code or not, and to either of two overlapping quorums. */
    private static void addResized(List<Design> moves, Design design, int change) {
        moves.add(design);
        moves.add(design.resized(0, change, 0));
        if (design.coded()) {
            moves.add(design.resized(change, 0, 0));
            moves.add(design.resized(change, change, 0));
        }
    }
}
