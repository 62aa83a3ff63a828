package farthing.protocols.founding;

import farthing.protocols.journal.Voters;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.Message;
import java.util.List;

/** Sent to an address, by or to a node that may be in no cluster yet. */
public sealed interface Greeting extends Message {
    /**
     * From a node that is in no cluster.
     *
     * @param accepted the cluster id of the founding record that it has on disk, or 0
     */
    record Hello(Member sender, List<Address> seeds, int topologyDigest, long accepted) implements Greeting {}

    /** From a member: the answer to a hello, and the way to find peers whose addresses have changed. */
    record Welcome(Member sender, long cluster, Voters voters) implements Greeting {}

    /** From a cache-only node, which no catalog lists, to a storage node of its site. */
    record Knock(Member sender) implements Greeting {}
}
