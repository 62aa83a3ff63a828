package farthing.actors.node;

import farthing.actors.api.AdminService;
import farthing.actors.api.ObjectService;
import farthing.actors.api.StorageService;
import farthing.actors.api.Vitals;
import farthing.actors.cache.Caches;
import farthing.actors.link.Weather;
import farthing.actors.membership.Membership;
import farthing.actors.oracle.InstalledModel;
import farthing.actors.popularity.Popularity;
import farthing.actors.runtime.Clock;
import farthing.actors.runtime.ClusterState;
import farthing.protocols.cache.CacheSettings;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.directory.Overseer;
import farthing.protocols.directory.Ruling;
import farthing.protocols.directory.Tenant;
import farthing.protocols.link.FaultRule;
import farthing.protocols.meter.Statement;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.oracle.Model;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.PlanReport;
import farthing.protocols.planner.Planner;
import farthing.protocols.planner.TradeOffs;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Policy;
import farthing.protocols.popularity.SiteStanding;
import farthing.protocols.ring.SiteCache;
import farthing.protocols.topology.Topology;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Plans, and petitions the directory. */
final class NodeAdmin implements AdminService {
    private static final long PATIENCE_MILLIS = 9_000;
    private static final Ruling NOT_READY = new Ruling(Ruling.Code.UNAVAILABLE, "this node is not in a cluster yet");
    private static final Ruling TOO_LATE =
            new Ruling(Ruling.Code.UNAVAILABLE, "the change was not decided in time; it may still take effect");

    private final ClusterState state;
    private final Peers peers;
    private final Membership membership;
    private final BucketDeletion deletion;
    private final Weather weather;
    private final Executor planner;
    private final Supplier<CompletionStage<Statement>> statements;
    private final InstalledModel model;
    private final Popularity popularity;
    private final Caches caches;
    private final StorageService storage;
    private final Supplier<CompletionStage<Vitals>> vitals;

    NodeAdmin(
            ClusterState state,
            Peers peers,
            Membership membership,
            ObjectService objects,
            Weather weather,
            Executor planner,
            Supplier<CompletionStage<Statement>> statements,
            InstalledModel model,
            Popularity popularity,
            Caches caches,
            StorageService storage,
            Supplier<CompletionStage<Vitals>> vitals) {
        this.state = state;
        this.peers = peers;
        this.membership = membership;
        this.deletion = new BucketDeletion(peers, membership, objects);
        this.weather = weather;
        this.planner = planner;
        this.statements = statements;
        this.model = model;
        this.popularity = popularity;
        this.caches = caches;
        this.storage = storage;
        this.vitals = vitals;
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
    public CompletionStage<Statement> statement() {
        return statements.get();
    }

    @Override
    public boolean isUp(NodeId node) {
        return peers.isUp(node);
    }

    @Override
    public CompletionStage<PlanReport> plan(Policy policy) {
        return planning(
                policy,
                catalog -> Planner.report(catalog.planningTopology(), policy, catalog.activeSites(), self().site()));
    }

    @Override
    public CompletionStage<Ruling> putBucket(String name, Policy policy, boolean createOnly) {
        // A survey ends when each site's cache has the bucket, so that its first requests are cached too.
        return putBucket(name, policy, createOnly, Tenant.ROOT)
                .thenCompose(ruling -> ruling.succeeded() && policy.cache() != null
                        ? caches.survey().thenApply(sites -> ruling)
                        : CompletableFuture.completedFuture(ruling));
    }

    @Override
    public CompletionStage<Ruling> configureCache(CacheSettings settings) {
        return membership.petition(new Instruction.ConfigureCache(settings));
    }

    @Override
    public CompletionStage<Map<String, SiteCache>> caches() {
        return caches.survey();
    }

    @Override
    public CompletionStage<Ruling> createBucket(String name, Policy policy, long owner) {
        return putBucket(name, policy, true, owner);
    }

    private CompletionStage<Ruling> putBucket(String name, Policy policy, boolean createOnly, long caller) {
        Catalog catalog = state.catalog();
        if (catalog == null) {
            return CompletableFuture.completedFuture(NOT_READY);
        }
        // A default layout stays around its creator, wherever the policy is put again.
        Bucket old = catalog.buckets().get(name);
        String home = old != null && catalog.topology().hasSite(old.home()) ? old.home() : self().site();
        return inTime(
                checkForecast(home, policy).thenCompose(checked -> planFrom(home, policy)),
                plan -> membership.petition(new Instruction.PutBucket(
                        name, policy, plan, home, System.currentTimeMillis(), createOnly, caller)));
    }

    @Override
    public CompletionStage<Ruling> changeTenant(Instruction.OnTenant change) {
        return membership.petition(change);
    }

    @Override
    public CompletionStage<Ruling> deleteBucket(String name, long caller) {
        // Closing the groups makes requests wait, so a bucket that is plainly in use is refused first.
        return inTime(
                deletion.findObstacle(name, caller, Clock.now() + PATIENCE_MILLIS / 2),
                refusal -> refusal.isPresent()
                        ? CompletableFuture.completedFuture(refusal.get())
                        : deletion.closeAndDelete(requireCatalog(), name, caller));
    }

    @Override
    public CompletionStage<Ruling> removeNode(NodeId node) {
        CompletionStage<Optional<Ruling>> obstacle = freshCatalog()
                .thenApplyAsync(
                        fresh -> fresh.isEmpty()
                                ? Optional.of(BucketDeletion.TOO_FEW_NODES)
                                : Overseer.obstacleToDraining(fresh.get(), node)
                                        .map(reason -> new Ruling(Ruling.Code.CONFLICT, reason)),
                        planner);
        return inTime(
                obstacle,
                refusal -> refusal.isPresent()
                        ? CompletableFuture.completedFuture(refusal.get())
                        : membership.petition(new Instruction.Drain(node)));
    }

    @Override
    public CompletionStage<Ruling> replaceTopology(Topology topology) {
        return membership.petition(new Instruction.ReplaceTopology(topology));
    }

    @Override
    public Optional<Model> model(Catalog catalog) {
        return model.namedBy(catalog);
    }

    @Override
    public CompletionStage<Ruling> installModel(Model trained) {
        return inTime(model.offer(trained), this::nameModel);
    }

    @Override
    public CompletionStage<Ruling> removeModel() {
        return inTime(model.settled(), settled -> nameModel(null));
    }

    @Override
    public Map<String, SiteStanding> popularity(Bucket bucket) {
        return popularity.standings(bucket);
    }

    @Override
    public NodeId synchronizer() {
        return popularity.synchronizer();
    }

    @Override
    public StorageService storage() {
        return storage;
    }

    @Override
    public CompletionStage<Vitals> vitals() {
        return vitals.get();
    }

    @Override
    public CompletionStage<TradeOffs> tradeOffs(Policy policy, Plan chosen) {
        return planning(
                policy,
                catalog -> Planner.tradeOffs(catalog.planningTopology(), policy, catalog.activeSites(), chosen));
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

    private CompletionStage<Ruling> nameModel(@Nullable String digest) {
        return membership
                .petition(new Instruction.InstallModel(digest))
                .thenCompose(ruling -> model.settled().thenApply(settled -> ruling));
    }

    /** Gives both steps one deadline, and does not begin the second once the caller has been told to try again. */
    private static <T> CompletionStage<Ruling> inTime(
            CompletionStage<T> first, Function<T, CompletionStage<Ruling>> then) {
        long deadline = Clock.now() + PATIENCE_MILLIS;
        return first.thenCompose(result ->
                        Clock.now() < deadline ? then.apply(result) : CompletableFuture.completedFuture(TOO_LATE))
                .toCompletableFuture()
                .completeOnTimeout(TOO_LATE, PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** A forecast that no layout can meet is refused now, rather than when it falls due. */
    private CompletionStage<?> checkForecast(String home, Policy policy) {
        Piloting.Forecast forecast = policy.autopilot().forecast();
        if (forecast == null) {
            return CompletableFuture.completedFuture(policy);
        }
        return planFrom(home, policy.withWorkload(forecast.workload())).exceptionally(failure -> {
            throw failure.getCause() instanceof InvalidInputException invalid
                    ? new InvalidInputException("autopilot.forecast: " + invalid.getMessage())
                    : new CompletionException(failure.getCause());
        });
    }

    private CompletionStage<Plan> planFrom(String home, Policy policy) {
        return planning(
                policy, catalog -> Planner.plan(catalog.planningTopology(), policy, catalog.activeSites(), home));
    }

    /** Only a workload calls for a search, so other buckets need not queue behind one. */
    private <T> CompletionStage<T> planning(Policy policy, Function<Catalog, T> search) {
        Executor thread = policy.workload() == null ? Runnable::run : planner;
        return CompletableFuture.supplyAsync(() -> search.apply(requireCatalog()), thread);
    }

    private Catalog requireCatalog() {
        return catalog().orElseThrow(() -> new InvalidInputException(NOT_READY.message()));
    }
}
