package farthing.persistence;

import farthing.persistence.objects.RocksObjectDisk;
import farthing.protocols.cache.CacheSettings;
import farthing.protocols.data.Key;
import farthing.protocols.directory.AccessKey;
import farthing.protocols.directory.Amendment;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Decision;
import farthing.protocols.directory.Edit;
import farthing.protocols.directory.Group;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.directory.Permission;
import farthing.protocols.directory.Receipt;
import farthing.protocols.directory.Ruling;
import farthing.protocols.directory.Steering;
import farthing.protocols.directory.Tenancy;
import farthing.protocols.directory.Tenant;
import farthing.protocols.directory.Tuned;
import farthing.protocols.directory.TuningStep;
import farthing.protocols.index.Index;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import farthing.protocols.layout.Route;
import farthing.protocols.layout.Routing;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.placement.GroupState;
import farthing.protocols.placement.Target;
import farthing.protocols.planner.Latency;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Prediction;
import farthing.protocols.policy.CachePolicy;
import farthing.protocols.policy.EventualSettings;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.TunerSettings;
import farthing.protocols.policy.Workload;
import farthing.protocols.sizing.Allowance;
import farthing.protocols.sizing.Caching;
import farthing.protocols.sizing.Goal;
import farthing.protocols.topology.CachePrices;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import farthing.protocols.view.Placement;
import farthing.protocols.view.View;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Values that use every field of every stored format. */
public final class Samples {
    public static final List<String> SITES = List.of("a", "b", "c");
    public static final List<NodeId> NODES = List.of(new NodeId(1), new NodeId(-2), new NodeId(3));
    public static final Map<Key, Quorums> OVERRIDES =
            Map.of(Key.of("hot"), new Quorums(1, 3), Key.of("é"), new Quorums(3, 1));
    public static final Placement ABD = new Placement(1, new Layout.Abd(SITES, 2, 3), NODES, OVERRIDES);
    public static final Placement CAS = new Placement(2, new Layout.Cas(SITES, 1, 2, 3, 4, 5), NODES, Map.of());
    public static final Topology TOPOLOGY = new Topology(
            List.of(
                    new Site("a", 0.09, Map.of("b", 0.05), 0.1),
                    new Site("b", 0.02, Map.of(), 0.2, new CachePrices(1, 2, 3, 4, 5, 6, 7, 8, 9)),
                    new Site("c", 0, Map.of(), 0)),
            Map.of("a", Map.of("b", 43.0, "c", 7.5), "b", Map.of("c", 100.0)));
    public static final GroupState STATE = new GroupState(
            9,
            NODES.get(1),
            4,
            new View.Moving(2, ABD, CAS),
            new GroupState.Progress(Key.of("m"), 10, 20, GroupState.Emptiness.OCCUPIED));
    public static final Group GROUP = new Group(new Target(5, ABD.layout(), NODES, OVERRIDES, true, 1, NODES), STATE);
    public static final Bucket BUCKET = new Bucket(
            6,
            "photos",
            4,
            1_700_000_000_000L,
            "a",
            new Policy(
                    1,
                    new Slo(1.0, 2.0, 3.0, 4.0),
                    new Workload(200, 0.9, 10_000, 77, Map.of("a", 2.0), 0.75),
                    ABD.layout(),
                    OVERRIDES,
                    SITES,
                    30,
                    new Piloting(
                            Piloting.Mode.RECOMMEND,
                            60,
                            new Piloting.Forecast(5, new Workload(1, 0.5, 2, 3, Map.of()))),
                    new TunerSettings(Piloting.Mode.OFF, 1, 2, 0.5, 3, 4),
                    new EventualSettings(List.of(new EventualSettings.Attribute("topic", 5, 6)), 0.25, 7.0, 8),
                    new CachePolicy.Volatile("http://origin.test/", 9L, "cold", 0.5)),
            new Plan(
                    CAS.layout(),
                    new Routing(
                            Map.of("a", new Route(SITES, List.of("a"), List.of("b"), List.of("c"), List.of("a", "b"))),
                            Set.of("c", "b")),
                    new Prediction(12.5, 3.25, Map.of("a", new Latency(43, 86)))),
            List.of(GROUP),
            new Steering(
                    new Plan(ABD.layout(), Routing.NEAREST, null),
                    List.of(new Decision(
                            7,
                            Decision.Action.MOVED,
                            Decision.Cause.PRICES,
                            CAS.layout(),
                            new Workload(4, 1, 5, 6, Map.of("b", 1.0)),
                            "b",
                            3,
                            2,
                            1)),
                    0.5),
            new Tuned(
                    8,
                    OVERRIDES,
                    List.of(new TuningStep(
                            9,
                            TuningStep.Action.TAIL,
                            true,
                            new TuningStep.Changes(1, 2, 3),
                            new Quorums(3, 1),
                            0.25,
                            0.5,
                            100,
                            -0.125,
                            false))),
            11);
    public static final NodeEntry NODE =
            new NodeEntry(new Member(NODES.get(0), "a", new Address("127.0.0.1", 7000)), NodeEntry.Status.LOST);
    public static final Receipt RECEIPT = new Receipt(-5, new Ruling(Ruling.Code.CONFLICT, "no"));
    public static final Tenant TENANT =
            new Tenant(4, "alice", Map.of("photos", Permission.READ, "logs", Permission.WRITE));
    public static final AccessKey ACCESS_KEY = new AccessKey("id", "secret", "alice", 1_700_000_000_001L);

    public static final CacheSettings CACHE =
            new CacheSettings(1_000, 2, 3, CacheSettings.Lru.SEGMENTED, Index.Kind.HASH, 4, true, false, 5);
    public static final Catalog CATALOG = new Catalog(
            -77,
            12,
            TOPOLOGY,
            Map.of("a", Map.of("b", 60.5)),
            NODES,
            NODES.subList(0, 1),
            Map.of(NODE.id(), NODE),
            Map.of("photos", BUCKET),
            7,
            new Tenancy(Map.of("alice", TENANT), Map.of("id", ACCESS_KEY)),
            new Caching(
                    CACHE,
                    Map.of(
                            4L,
                            new Allowance(new Goal.Budget(2.5), Map.of("a", 7L)),
                            5L,
                            new Allowance(new Goal.Size(8), Map.of()))),
            "0123abcd",
            List.of(RECEIPT));
    public static final Amendment AMENDMENT = new Amendment(
            13,
            List.of(
                    new Edit.Found(CATALOG),
                    new Edit.SetTopology(TOPOLOGY),
                    new Edit.SetRoundTrips(Map.of("a", Map.of("c", 9.0))),
                    new Edit.SetVoters(NODES),
                    new Edit.SetNode(NODE),
                    new Edit.RemoveNode(NODES.get(2)),
                    new Edit.SetBucket(BUCKET),
                    new Edit.SetGroup("photos", 0, GROUP),
                    new Edit.RemoveBucket("old"),
                    new Edit.SetTenant(TENANT),
                    new Edit.RemoveTenant("bob"),
                    new Edit.SetKey(ACCESS_KEY),
                    new Edit.RemoveKey("lost"),
                    new Edit.SetModel("4567"),
                    new Edit.SetCacheSettings(CACHE),
                    new Edit.SetAllowance(4, new Allowance(new Goal.HitRate(0.8), Map.of("b", 9L))),
                    new Edit.AddReceipt(RECEIPT)));
    public static final RocksObjectDisk.Sizes SMALL = new RocksObjectDisk.Sizes(16 << 20, 0);

    private Samples() {}

    /** Long formats are pinned by their SHA-256. If one changes, stored data needs a new version and a migration. */
    public static String fingerprint(byte[] record) throws NoSuchAlgorithmException {
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(record), 0, 8);
    }
}
