package farthing.protocols.journal;

import farthing.protocols.node.NodeId;
import java.util.List;

/**
 * The newest voters that someone knows of, and the nodes from which they inherit.
 *
 * @param predecessors the nodes of the generation before; empty if there is none, or if it is not known
 */
public record Lineage(Voters voters, List<NodeId> predecessors) {
    public Lineage {
        predecessors = List.copyOf(predecessors);
    }

    public static Lineage of(Voters voters) {
        return new Lineage(voters, List.of());
    }

    public long generation() {
        return voters.generation();
    }

    /** What someone who knew this knows after hearing {@code other}. */
    Lineage merge(Lineage other) {
        return other.generation() > generation() ? other.completedBy(this) : completedBy(other);
    }

    private Lineage completedBy(Lineage other) {
        if (!predecessors.isEmpty()) {
            return this;
        }
        if (other.generation() == generation() - 1) {
            return new Lineage(voters, other.voters.nodes());
        }
        return other.voters.equals(voters) ? other : this;
    }
}
