package farthing.protocols.journal;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.node.NodeId;
import java.util.List;
import java.util.Set;

/** The nodes that decide the journal's slots. Generation 1 is founded; each later one is chosen by the one before. */
public record Voters(long generation, List<NodeId> nodes) {
    public static final int MAX_NODES = 5;

    public Voters {
        nodes = List.copyOf(nodes);
        if (generation < 1) {
            throw new InvalidInputException("generations of voters count from 1, not " + generation);
        }
        if (nodes.isEmpty() || nodes.size() > MAX_NODES || Set.copyOf(nodes).size() < nodes.size()) {
            throw new InvalidInputException("the journal needs 1 to " + MAX_NODES + " distinct voters, not " + nodes);
        }
    }

    public int majority() {
        return nodes.size() / 2 + 1;
    }

    public boolean contains(NodeId node) {
        return nodes.contains(node);
    }
}
