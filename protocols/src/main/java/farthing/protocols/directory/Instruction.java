package farthing.protocols.directory;

import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.placement.GroupState;
import farthing.protocols.planner.Plan;
import farthing.protocols.policy.Policy;
import farthing.protocols.topology.Topology;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import java.util.List;
import java.util.Map;

/** What the directory can be asked to do. */
public sealed interface Instruction {
    /** Creates a bucket or, unless {@code createOnly}, replaces its policy. The sender has run the planner. */
    record PutBucket(String name, Policy policy, Plan plan, String home, long nowMillis, boolean createOnly)
            implements Instruction {}

    /** Closes a bucket's groups. It is removed if all prove empty, and opened again if not. */
    record DeleteBucket(String name) implements Instruction {}

    /** Opens a bucket again whose groups cannot be checked. */
    record CancelDeletion(long bucket) implements Instruction {}

    /** A new plan for a bucket that has lost a site, provided that its policy is still this one. */
    record Replan(long bucket, Policy policy, Plan plan) implements Instruction {}

    /** Adds a node or updates its address. Its topology file describes its site, should that be new. */
    record Join(Member member, Topology topology) implements Instruction {}

    record Drain(NodeId node) implements Instruction {}

    record SetPresence(NodeId node, boolean lost) implements Instruction {}

    record ReplaceTopology(Topology topology) implements Instruction {}

    record ConfirmVoters(List<NodeId> voters) implements Instruction {}

    /** What managers have persisted. */
    record Report(Map<GroupId, GroupState> states) implements Instruction {}

    /** A replica has found a corrupt record in a store. */
    record Rebuild(StoreId store) implements Instruction {}

    /** Points groups at the nodes that should have them now, and forgets nodes that have been emptied. */
    record Tidy() implements Instruction {}
}
