package farthing.protocols.directory;

import farthing.protocols.cache.CacheSettings;
import farthing.protocols.data.Key;
import farthing.protocols.layout.Quorums;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.placement.GroupState;
import farthing.protocols.planner.Plan;
import farthing.protocols.policy.Policy;
import farthing.protocols.sizing.Allowance;
import farthing.protocols.sizing.Goal;
import farthing.protocols.topology.Topology;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the directory can be asked to do. */
public sealed interface Instruction {
    /**
     * Creates a bucket or, unless {@code createOnly}, replaces its policy. The sender has run the planner.
     *
     * @param caller the id of the tenant that asks, or {@link Tenant#ROOT}; a tenant can only create
     */
    record PutBucket(
            String name, Policy policy, Plan plan, String home, long nowMillis, boolean createOnly, long caller)
            implements Instruction {}

    /** Closes a bucket's groups for its owner or root. It is removed if all prove empty, and opened again if not. */
    record DeleteBucket(String name, long caller) implements Instruction {}

    /** Opens a bucket again whose groups cannot be checked. */
    record CancelDeletion(long bucket) implements Instruction {}

    /** A new plan for a bucket that has lost a site, provided that its policy is still this one. */
    record Replan(long bucket, Policy policy, Plan plan) implements Instruction {}

    /**
     * A decision of the autopilot.
     *
     * @param plan null if the decision changes nothing
     */
    record Steer(
            long bucket, Policy policy, Plan from, @Nullable Plan plan, Decision decision) implements Instruction {}

    /**
     * A step of the tuner, with the quorums that it wants afterwards.
     *
     * @param revision of the bucket's {@link Tuned}, as the tuner saw it
     */
    record Tune(long bucket, Policy policy, long revision, Quorums tail, Map<Key, Quorums> overrides, TuningStep step)
            implements Instruction {}

    record SetExtraReplicas(long bucket, Policy policy, double chance) implements Instruction {}

    /** The measured round trips that plans are to use in place of the topology's. */
    record SetRoundTrips(Map<String, Map<String, Double>> rttMs) implements Instruction {}

    /** Names the model of the learned oracle, or with null goes back to the analytic one. */
    record InstallModel(@Nullable String digest) implements Instruction {}

    record ConfigureCache(CacheSettings settings) implements Instruction {}

    record ResizeCache(long tenant, Allowance allowance) implements Instruction {}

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

    /** A change to one tenant. */
    sealed interface OnTenant extends Instruction {
        String tenant();
    }

    /** Creates a tenant or, unless {@code createOnly}, replaces its grants and the goal of its cache. */
    record PutTenant(
            String tenant,
            Map<String, Permission> grants,
            @Nullable Goal cache,
            boolean createOnly) implements OnTenant {}

    record DeleteTenant(String tenant) implements OnTenant {}

    record AddKey(AccessKey key) implements OnTenant {
        @Override
        public String tenant() {
            return key.tenant();
        }
    }

    record RevokeKey(String tenant, String keyId) implements OnTenant {}
}
