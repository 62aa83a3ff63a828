package farthing.protocols.autopilot;

import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Decision;
import farthing.protocols.directory.Directory;
import farthing.protocols.directory.Group;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.Tenant;
import farthing.protocols.meter.Account;
import farthing.protocols.meter.Accounts;
import farthing.protocols.meter.Meter;
import farthing.protocols.meter.Statement;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.placement.GroupState;
import farthing.protocols.planner.Planner;
import farthing.protocols.policy.Policy;
import farthing.protocols.replica.Contents;
import farthing.protocols.replica.StoreTotals;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Two continents of three sites, with one bucket. Real meters and a real directory, and moves that end at once. */
final class World {
    static final List<String> EAST = List.of("e1", "e2", "e3");
    static final List<String> WEST = List.of("w1", "w2", "w3");
    static final long ROUND_MILLIS = 30_000;

    Catalog catalog;
    long now;
    Contents contents = new Contents(1_000, 10_000_000, 0);
    Map<String, Double> roundTripsFromE1 = Map.of();
    Set<NodeId> silent = Set.of();
    OptionalDouble readMillis = OptionalDouble.empty();
    boolean losesInstructions;
    long requestBytes = 10_000;
    private final Map<String, Meter> meters = new TreeMap<>();
    private Autopilot autopilot = new Autopilot(Duration.ofMinutes(5));
    private Accounts accounts = Accounts.NONE;
    private final SplittableRandom random = new SplittableRandom(1);

    World(Policy policy) {
        Topology topology = topology(0.05);
        List<Member> members = topology.siteNames().stream()
                .map(site -> new Member(idOf(site), site, new Address(site, 1)))
                .toList();
        catalog = Catalog.founding(1, topology, members);
        members.forEach(member -> meters.put(member.site(), new Meter()));
        put(policy);
    }

    static Topology topology(double eastUsdPerGb) {
        List<String> names = Stream.concat(EAST.stream(), WEST.stream()).toList();
        Map<String, Map<String, Double>> trips = new HashMap<>();
        names.forEach(from -> names.stream()
                .filter(to -> to.compareTo(from) > 0)
                .forEach(to -> trips.computeIfAbsent(from, site -> new HashMap<>())
                        .put(to, from.charAt(0) == to.charAt(0) ? 20.0 : 200.0)));
        return new Topology(
                names.stream()
                        .map(name -> new Site(name, EAST.contains(name) ? eastUsdPerGb : 0.05, Map.of(), 0.1))
                        .toList(),
                trips);
    }

    static NodeId idOf(String site) {
        return new NodeId(site.hashCode());
    }

    void put(Policy policy) {
        apply(new Instruction.PutBucket(
                "data",
                policy,
                Planner.plan(catalog.topology(), policy, catalog.activeSites(), "e1"),
                "e1",
                0,
                false,
                Tenant.ROOT));
    }

    Bucket bucket() {
        return catalog.buckets().get("data");
    }

    List<String> sites() {
        return bucket().plan().layout().sites();
    }

    List<Decision> decisions() {
        return bucket().steering().decisions();
    }

    List<Decision> moves() {
        return decisions().stream()
                .filter(decision -> decision.action() == Decision.Action.MOVED)
                .toList();
    }

    void replaceAutopilot() {
        autopilot = new Autopilot(Duration.ofMinutes(5));
    }

    /** Each round has about so many requests, nine in ten of them reads, spread at random over the clients. */
    void run(int rounds, int requests, List<String> clients) {
        for (int round = 0; round < rounds; round++) {
            for (int left = requests * random.nextInt(70, 131) / 100; left > 0; left--) {
                boolean write = random.nextInt(10) == 0;
                meters.get(clients.get(random.nextInt(clients.size())))
                        .served(bucket().id(), write, requestBytes, write ? OptionalDouble.empty() : readMillis, now);
            }
            now += ROUND_MILLIS;
            meters.forEach(this::enter);
            if (autopilot.isDue(catalog, now)) {
                autopilot.review(new Statement(catalog, accounts, silent, now), now).stream()
                        .filter(sent -> !losesInstructions)
                        .forEach(this::apply);
            }
        }
    }

    void apply(Instruction instruction) {
        amend(instruction);
        for (int index = 0; index < Bucket.GROUPS && bucket().isMoving(); index++) {
            Group group = bucket().groups().get(index);
            long epoch = group.state().view().epoch() + 2;
            GroupState state = new GroupState(
                    group.state().sequence() + 1,
                    null,
                    group.target().revision(),
                    new View.Stable(epoch, group.target().inStore(epoch)),
                    GroupState.Progress.NONE);
            amend(new Instruction.Report(Map.of(bucket().groupId(index), state)));
        }
    }

    private void amend(Instruction instruction) {
        Directory.decide(catalog, Directory.NO_RECEIPT, instruction)
                .ifPresent(amendment -> catalog = catalog.amended(amendment));
    }

    private void enter(String site, Meter meter) {
        meter.tick(catalog, now);
        Map<StoreId, StoreTotals> stores = sites().contains(site)
                ? Map.of(new StoreId(bucket().groupId(0), 1), new StoreTotals(0, contents.objects(), contents))
                : Map.of();
        Account before = accounts.byNode().getOrDefault(idOf(site), Account.opened(idOf(site), site, 0));
        accounts = accounts.with(meter.enter(
                before,
                now,
                new Meter.Reading(catalog, stores, site.equals("e1") ? roundTripsFromE1 : Map.of(), now, null)));
    }
}
