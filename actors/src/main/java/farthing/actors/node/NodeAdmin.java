package farthing.actors.node;

import farthing.actors.api.AdminService;
import farthing.actors.api.ObjectService;
import farthing.actors.link.Weather;
import farthing.actors.membership.Membership;
import farthing.actors.runtime.ClusterState;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.directory.Overseer;
import farthing.protocols.directory.Ruling;
import farthing.protocols.link.FaultRule;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Planner;
import farthing.protocols.policy.Policy;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Listed;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.topology.Topology;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** Plans, and petitions the directory. */
final class NodeAdmin implements AdminService {
    private static final long PATIENCE_MILLIS = 9_000;
    private static final Ruling NOT_READY = new Ruling(Ruling.Code.UNAVAILABLE, "this node is not in a cluster yet");

    private final ClusterState state;
    private final Peers peers;
    private final Membership membership;
    private final ObjectService objects;
    private final Weather weather;
    private final Executor planner;

    NodeAdmin(
            ClusterState state,
            Peers peers,
            Membership membership,
            ObjectService objects,
            Weather weather,
            Executor planner) {
        this.state = state;
        this.peers = peers;
        this.membership = membership;
        this.objects = objects;
        this.weather = weather;
        this.planner = planner;
    }

    @Override
    public Member self() {
        return state.self();
    }

    @Override
    public boolean isReady() {
        return catalog()
                .map(catalog -> catalog.nodes().get(self().id()))
                .filter(node -> node.status() != NodeEntry.Status.REMOVED)
                .isPresent();
    }

    @Override
    public Optional<Catalog> catalog() {
        return Optional.ofNullable(state.catalog());
    }

    @Override
    public CompletionStage<Optional<Catalog>> freshCatalog() {
        return membership
                .refresh()
                .toCompletableFuture()
                .completeOnTimeout(Optional.empty(), PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
    }

    @Override
    public boolean isUp(NodeId node) {
        return peers.isUp(node);
    }

    @Override
    public CompletionStage<Plan> plan(Policy policy) {
        return CompletableFuture.supplyAsync(() -> planFrom(self().site(), policy), planner);
    }

    @Override
    public CompletionStage<Ruling> putBucket(String name, Policy policy, boolean createOnly) {
        Catalog catalog = state.catalog();
        if (catalog == null) {
            return CompletableFuture.completedFuture(NOT_READY);
        }
        // A default layout stays around its creator, wherever the policy is put again.
        Bucket old = catalog.buckets().get(name);
        String home = old != null && catalog.topology().hasSite(old.home()) ? old.home() : self().site();
        return CompletableFuture.supplyAsync(() -> planFrom(home, policy), planner)
                .thenCompose(plan -> membership.petition(
                        new Instruction.PutBucket(name, policy, plan, home, System.currentTimeMillis(), createOnly)));
    }

    @Override
    public CompletionStage<Ruling> deleteBucket(String name) {
        // Closing the groups makes requests wait, so a bucket that is plainly in use is refused first.
        return objects.list(name, Key.EMPTY, Key.EMPTY, 1)
                .thenCompose(outcome -> {
                    if (outcome instanceof Outcome.Failed<Listed> failed) {
                        return CompletableFuture.completedFuture(
                                failed.failure() == Failure.NO_BUCKET
                                        ? new Ruling(Ruling.Code.NO_SUCH_BUCKET, "there is no bucket " + name)
                                        : new Ruling(
                                                Ruling.Code.UNAVAILABLE,
                                                "too few replicas answered to tell whether " + name + " is empty"));
                    }
                    return ((Outcome.Done<Listed>) outcome).value().objects().isEmpty()
                            ? closeAndDelete(name)
                            : CompletableFuture.completedFuture(notEmpty(name));
                })
                .toCompletableFuture()
                .completeOnTimeout(
                        new Ruling(
                                Ruling.Code.UNAVAILABLE,
                                "the deletion of " + name + " was not decided in time; it may still take effect"),
                        PATIENCE_MILLIS,
                        TimeUnit.MILLISECONDS);
    }

    @Override
    public CompletionStage<Ruling> removeNode(NodeId node) {
        return freshCatalog()
                .thenApplyAsync(
                        fresh -> fresh.isEmpty()
                                ? Optional.of(new Ruling(Ruling.Code.UNAVAILABLE, "too few nodes answered in time"))
                                : Overseer.obstacleToDraining(fresh.get(), node)
                                        .map(obstacle -> new Ruling(Ruling.Code.CONFLICT, obstacle)),
                        planner)
                .thenCompose(refusal -> refusal.isPresent()
                        ? CompletableFuture.completedFuture(refusal.get())
                        : membership.petition(new Instruction.Drain(node)));
    }

    @Override
    public CompletionStage<Ruling> replaceTopology(Topology topology) {
        return membership.petition(new Instruction.ReplaceTopology(topology));
    }

    @Override
    public boolean allowsFaults() {
        return weather.allowsFaults();
    }

    @Override
    public List<FaultRule> faults() {
        return weather.rules();
    }

    @Override
    public void setFaults(List<FaultRule> rules) {
        weather.setRules(rules, requireCatalog().topology());
    }

    private CompletionStage<Ruling> closeAndDelete(String name) {
        Bucket bucket = requireCatalog().buckets().get(name);
        if (bucket == null) {
            return CompletableFuture.completedFuture(Ruling.DONE);
        }
        return membership
                .petition(new Instruction.DeleteBucket(name))
                .thenCompose(accepted -> !accepted.succeeded()
                        ? CompletableFuture.completedFuture(accepted)
                        : membership.await(catalog -> catalog.bucketWithId(bucket.id())
                                .map(left -> left.isDeleting() ? Optional.<Ruling>empty() : Optional.of(notEmpty(name)))
                                .orElse(Optional.of(Ruling.DONE))));
    }

    private Plan planFrom(String home, Policy policy) {
        Catalog catalog = requireCatalog();
        return Planner.plan(catalog.topology(), policy, catalog.activeSites(), home);
    }

    private Catalog requireCatalog() {
        return catalog().orElseThrow(() -> new InvalidInputException(NOT_READY.message()));
    }

    private static Ruling notEmpty(String name) {
        return new Ruling(Ruling.Code.BUCKET_NOT_EMPTY, "bucket " + name + " is not empty");
    }
}
