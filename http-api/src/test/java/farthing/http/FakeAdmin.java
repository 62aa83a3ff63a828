package farthing.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.AdminService;
import farthing.actors.api.StorageService;
import farthing.actors.api.Vitals;
import farthing.json.TopologyJson;
import farthing.persistence.format.ModelFormats;
import farthing.protocols.cache.CacheSettings;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Amendment;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Directory;
import farthing.protocols.directory.Edit;
import farthing.protocols.directory.Group;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.Ruling;
import farthing.protocols.directory.Tenant;
import farthing.protocols.link.FaultRule;
import farthing.protocols.meter.Accounts;
import farthing.protocols.meter.Statement;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.oracle.Model;
import farthing.protocols.placement.GroupState;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.PlanReport;
import farthing.protocols.planner.Planner;
import farthing.protocols.planner.TradeOffs;
import farthing.protocols.policy.Policy;
import farthing.protocols.popularity.SiteStanding;
import farthing.protocols.ring.SiteCache;
import farthing.protocols.topology.Topology;
import farthing.protocols.view.View;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Three sites with a node each, ruled by the real directory and planner. A test plays the groups' managers. */
public final class FakeAdmin implements AdminService {
    volatile @Nullable Model model;
    public static final List<String> SITES = TopologyJson.builtIn().siteNames().subList(0, 3);

    public volatile boolean ready = true;
    public volatile boolean votersAnswer = true;
    public volatile boolean faultsAllowed = true;

    /** Runs before each fresh catalog is read, so that a move can advance while a command waits. */
    public volatile Runnable beforeRead = () -> {};

    volatile Predicate<String> holdsObjects = bucket -> false;
    private volatile Catalog catalog = Catalog.founding(
            1,
            TopologyJson.builtIn(),
            IntStream.range(0, 3).mapToObj(FakeAdmin::member).toList());
    private volatile List<FaultRule> faults = List.of();
    private long requests;

    public static Member member(int index) {
        return new Member(new NodeId(index + 1L), SITES.get(index), new Address("127.0.0.1", 7000 + index));
    }

    /** Reports one group as half way through a sweep of ten keys. */
    public void startMove(String bucket, int index) {
        Group group = catalog.buckets().get(bucket).groups().get(index);
        View view = new View.Moving(
                2, group.state().view().placements().get(0), group.target().inStore(2));
        report(bucket, index, view, new GroupState.Progress(Key.of("m"), 5, 10, GroupState.Emptiness.UNCHECKED));
    }

    public void finishMove(String bucket) {
        for (int index = 0; index < Bucket.GROUPS; index++) {
            Group group = catalog.buckets().get(bucket).groups().get(index);
            report(bucket, index, new View.Stable(3, group.target().inStore(2)), GroupState.Progress.NONE);
        }
    }

    /** Takes a draining node's vote away, and lets the directory forget it. */
    public void finishDrain() {
        decide(new Instruction.ConfirmVoters(List.of(self().id())));
        decide(new Instruction.Tidy());
    }

    @Override
    public Member self() {
        return member(0);
    }

    @Override
    public boolean isReady() {
        return ready;
    }

    @Override
    public Optional<Catalog> catalog() {
        return Optional.of(catalog);
    }

    @Override
    public CompletionStage<Optional<Catalog>> freshCatalog() {
        beforeRead.run();
        return completedFuture(catalog().filter(fresh -> votersAnswer));
    }

    @Override
    public CompletionStage<Statement> statement() {
        return completedFuture(new Statement(catalog().orElseThrow(), Accounts.NONE, Set.of(), 0));
    }

    @Override
    public boolean isUp(NodeId node) {
        return !node.equals(member(2).id());
    }

    @Override
    public CompletionStage<PlanReport> plan(Policy policy) {
        return CompletableFuture.supplyAsync(
                () -> Planner.report(catalog.topology(), policy, catalog.activeSites(), self().site()));
    }

    private CompletionStage<Plan> planAlone(Policy policy) {
        return CompletableFuture.supplyAsync(
                () -> Planner.plan(catalog.topology(), policy, catalog.activeSites(), self().site()));
    }

    @Override
    public CompletionStage<Ruling> putBucket(String name, Policy policy, boolean createOnly) {
        return planAlone(policy)
                .thenApply(plan -> decide(
                        new Instruction.PutBucket(name, policy, plan, self().site(), 0, createOnly, Tenant.ROOT)));
    }

    @Override
    public CompletionStage<Ruling> createBucket(String name, Policy policy, long owner) {
        return planAlone(policy)
                .thenApply(plan ->
                        decide(new Instruction.PutBucket(name, Policy.DEFAULT, plan, self().site(), 0, true, owner)));
    }

    @Override
    public CompletionStage<Ruling> changeTenant(Instruction.OnTenant change) {
        return completedFuture(decide(change));
    }

    @Override
    public synchronized CompletionStage<Ruling> deleteBucket(String name, long caller) {
        if (holdsObjects.test(name)) {
            return completedFuture(new Ruling(Ruling.Code.BUCKET_NOT_EMPTY, "bucket " + name + " is not empty"));
        }
        Ruling ruling = decide(new Instruction.DeleteBucket(name, caller));
        if (ruling.succeeded()) {
            catalog = catalog.amended(new Amendment(catalog.version() + 1, List.of(new Edit.RemoveBucket(name))));
        }
        return completedFuture(ruling);
    }

    @Override
    public CompletionStage<Ruling> removeNode(NodeId node) {
        Ruling ruling = decide(new Instruction.Drain(node));
        decide(new Instruction.Tidy());
        return completedFuture(ruling);
    }

    @Override
    public CompletionStage<Ruling> replaceTopology(Topology topology) {
        return completedFuture(decide(new Instruction.ReplaceTopology(topology)));
    }

    @Override
    public Optional<Model> model(Catalog named) {
        return Optional.ofNullable(model)
                .filter(held -> ModelFormats.digest(held).equals(named.modelDigest()));
    }

    @Override
    public CompletionStage<Ruling> installModel(Model trained) {
        model = trained;
        return completedFuture(decide(new Instruction.InstallModel(ModelFormats.digest(trained))));
    }

    @Override
    public CompletionStage<Ruling> removeModel() {
        return completedFuture(decide(new Instruction.InstallModel(null)));
    }

    @Override
    public CompletionStage<Ruling> configureCache(CacheSettings settings) {
        return completedFuture(decide(new Instruction.ConfigureCache(settings)));
    }

    @Override
    public CompletionStage<Map<String, SiteCache>> caches() {
        return CompletableFuture.completedFuture(Map.of());
    }

    @Override
    public StorageService storage() {
        throw new UnsupportedOperationException("this node has no disk");
    }

    @Override
    public CompletionStage<Vitals> vitals() {
        throw new UnsupportedOperationException("this node has no disk");
    }

    @Override
    public CompletionStage<TradeOffs> tradeOffs(Policy policy, Plan chosen) {
        return completedFuture(
                Planner.tradeOffs(catalog().orElseThrow().topology(), policy, Set.copyOf(SITES), chosen));
    }

    @Override
    public boolean allowsFaults() {
        return faultsAllowed;
    }

    @Override
    public List<FaultRule> faults() {
        return faults;
    }

    @Override
    public void setFaults(List<FaultRule> rules) {
        rules.stream()
                .map(FaultRule::to)
                .filter(to -> !to.equals(FaultRule.ANY))
                .forEach(catalog.topology()::site);
        faults = rules;
    }

    public synchronized Ruling decide(Instruction instruction) {
        catalog = catalog.amended(
                Directory.decide(catalog, ++requests, instruction).orElseThrow());
        return catalog.rulingOn(requests).orElseThrow();
    }

    private void report(String name, int index, View view, GroupState.Progress progress) {
        Bucket bucket = catalog.buckets().get(name);
        Group group = bucket.groups().get(index);
        GroupState state = new GroupState(
                group.state().sequence() + 1, self().id(), group.target().revision(), view, progress);
        decide(new Instruction.Report(Map.of(bucket.groupId(index), state)));
    }

    @Override
    public Map<String, SiteStanding> popularity(Bucket bucket) {
        return Map.of();
    }

    @Override
    public NodeId synchronizer() {
        return self().id();
    }
}
