package farthing.actors.api;

import farthing.protocols.cache.CacheSettings;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.Ruling;
import farthing.protocols.directory.Tenant;
import farthing.protocols.link.FaultRule;
import farthing.protocols.meter.Statement;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.oracle.Model;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.PlanReport;
import farthing.protocols.planner.TradeOffs;
import farthing.protocols.policy.Policy;
import farthing.protocols.popularity.SiteStanding;
import farthing.protocols.ring.SiteCache;
import farthing.protocols.topology.Topology;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/**
 * Inspects and changes the cluster. A stage fails with {@link InvalidInputException} where the planner refuses a
 * policy; all other failures are rulings.
 */
public interface AdminService {
    Member self();

    /** Whether the cluster is founded, and this node is a member that can serve. */
    boolean isReady();

    /** This node's copy, which may lag a little; empty until the cluster is founded or joined. */
    Optional<Catalog> catalog();

    /** A catalog with every change that finished before this call; empty if too few voters answer. */
    CompletionStage<Optional<Catalog>> freshCatalog();

    boolean isUp(NodeId node);

    /** The meters of all nodes, read afresh from those that answer. */
    CompletionStage<Statement> statement();

    /** The plan that a bucket created here would get, with its baselines. */
    CompletionStage<PlanReport> plan(Policy policy);

    /** Plans for other latency targets, around the plan that was chosen for the policy. */
    CompletionStage<TradeOffs> tradeOffs(Policy policy, Plan chosen);

    /** Creates a bucket or, unless {@code createOnly}, replaces its policy. It does not wait for the move. */
    CompletionStage<Ruling> putBucket(String name, Policy policy, boolean createOnly);

    /** Creates a bucket. The owner is a tenant's id, or {@link Tenant#ROOT}. */
    CompletionStage<Ruling> createBucket(String name, Policy policy, long owner);

    /** Deletes a bucket if it is empty and the caller is its owner or root, and waits for the result. */
    CompletionStage<Ruling> deleteBucket(String name, long caller);

    /** A change that succeeds is in this node's catalog when the stage completes. */
    CompletionStage<Ruling> changeTenant(Instruction.OnTenant change);

    /** Starts to move everything off a node. The catalog lists it as draining until it is removed. */
    CompletionStage<Ruling> removeNode(NodeId node);

    CompletionStage<Ruling> replaceTopology(Topology topology);

    /** The learned oracle's model that a catalog names; empty if it names none, or this node lacks it. */
    Optional<Model> model(Catalog catalog);

    /** After a success this node uses the model, and the others fetch it. */
    CompletionStage<Ruling> installModel(Model model);

    /** Goes back to the analytic oracle. */
    CompletionStage<Ruling> removeModel();

    /** Each site's popular values, as this node knows them. */
    Map<String, SiteStanding> popularity(Bucket bucket);

    /** The node that last ran this site's popularity synchronizer. */
    NodeId synchronizer();

    CompletionStage<Ruling> configureCache(CacheSettings settings);

    /** By site. One is absent if it does not answer, or if nothing uses a cache yet. */
    CompletionStage<Map<String, SiteCache>> caches();

    StorageService storage();

    CompletionStage<Vitals> vitals();

    boolean allowsFaults();

    /** The rules on what this process sends. */
    List<FaultRule> faults();

    /** Replaces them. Throws {@link InvalidInputException} for an unknown site or message type. */
    void setFaults(List<FaultRule> rules);
}
