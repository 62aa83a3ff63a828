package farthing.protocols.directory;

import farthing.protocols.node.NodeId;
import farthing.protocols.placement.GroupState;
import farthing.protocols.placement.GroupState.Emptiness;
import farthing.protocols.placement.Target;
import farthing.protocols.view.View;

/** What the directory wants of a group, and the last that it heard from the group's manager. */
public record Group(Target target, GroupState state) {
    /** Whether the group is stable in its target, and its manager can no longer act on an earlier one. */
    public boolean isSettled() {
        return state.revision() == target.revision() && state.view() instanceof View.Stable && !target.closing();
    }

    public boolean involves(NodeId node) {
        return target.nodes().contains(node)
                || state.view().placements().stream()
                        .anyMatch(placement -> placement.nodes().contains(node));
    }

    boolean closedAndFound(Emptiness emptiness) {
        return target.closing()
                && state.revision() == target.revision()
                && state.view() instanceof View.Closed
                && state.progress().emptiness() == emptiness;
    }
}
