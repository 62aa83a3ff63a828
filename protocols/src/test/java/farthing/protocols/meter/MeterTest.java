package farthing.protocols.meter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Directory;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.Tenant;
import farthing.protocols.link.Charge;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.node.Peers;
import farthing.protocols.planner.CostModel;
import farthing.protocols.planner.Planner;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Workload;
import farthing.protocols.register.Purpose;
import farthing.protocols.replica.Contents;
import farthing.protocols.replica.StoreTotals;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MeterTest {
    private static final NodeId A = new NodeId(1);
    private static final NodeId B = new NodeId(2);
    private static final long GB = 1_000_000_000;
    private static final Charge CLIENT = new Charge(1, Purpose.CLIENT);

    private final Meter meter = new Meter();
    private Catalog catalog = catalog(0.10);
    private Map<StoreId, StoreTotals> stores = Map.of();
    private Account account = Account.opened(A, "a", 0);

    @Test
    void bytesKeepThePriceOfTheirTimeAndMovesAreNoPartOfTheRate() {
        meter.sent(CLIENT, "b", GB);
        meter.sent(new Charge(1, Purpose.MOVE), "b", 5 * GB);
        enter(1_000);
        catalog = catalog(0.30);
        meter.sent(CLIENT, "b", GB);
        meter.sent(Charge.CLUSTER, "b", 7);
        stores = Map.of(new StoreId(new GroupId(1, 0), 1), new StoreTotals(0, 1, new Contents(1, 9, 4 * GB)));
        enter(10_000);

        Statement.Line line = statement(10_000).line(bucket());
        assertThat(line.sentFor(Purpose.CLIENT).usd()).isCloseTo(0.40, withinPercentage(0.001));
        assertThat(line.sentInAll().bytes()).isEqualTo(7 * GB);
        assertThat(line.storageUsdPerMonth()).isCloseTo(2, withinPercentage(0.001));
        assertThat(line.networkUsdPerMonth()).isCloseTo(0.04 * CostModel.SECONDS_PER_MONTH, withinPercentage(1));
        assertThat(statement(10_000).clusterLine().sentInAll().bytes()).isEqualTo(7);
        assertThat(statement(10_000).links()).isEqualTo(Map.of("a", Map.of("b", 7 * GB + 7)));
        assertThat(statement(Duration.ofDays(1).toMillis()).line(bucket()).networkUsdPerMonth())
                .isLessThan(0.01);
    }

    @Test
    void aRoundGivesRatesAndPercentilesUntilTheNextEnds() {
        IntStream.rangeClosed(1, 90).forEach(millis -> meter.served(1, false, 1_000, OptionalDouble.of(millis), 0));
        IntStream.range(0, 30).forEach(index -> meter.served(1, true, 5_000, OptionalDouble.empty(), 0));
        meter.tick(catalog, 30_000);
        enter(30_000);

        Measurement measured = statement(0).measure(bucket());
        assertThat(measured.observed()).isEqualTo(new Workload(4, 0.75, 2_000, 0, Map.of("a", 1.0)));
        assertThat(measured.total().reads().timings().percentileMs(50)).isCloseTo(45, withinPercentage(2));
        assertThat(measured.equivalent().readRatio()).as("weighted by bytes").isBetween(0.375, 0.45);

        meter.tick(catalog, 60_000);
        enter(60_000);
        assertThat(statement(0).measure(bucket()).sites()).isEmpty();
        assertThat(statement(0).line(bucket()).requests()).isEqualTo(120);
    }

    @Test
    void copiesFollowByChangesAloneAndAreRelayedForANodeThatIsDown() {
        meter.sent(CLIENT, "b", 10);
        enter(1);
        Accounts atB = Accounts.NONE.withChanges(Accounts.NONE.with(account).changesFor(Map.of(), A, peers(true)), B);
        meter.sent(Charge.CLUSTER, "b", 20);
        enter(2);

        List<Account> changes = Accounts.NONE.with(account).changesFor(atB.versions(), A, peers(true));
        assertThat(changes)
                .singleElement()
                .satisfies(change -> assertThat(change.buckets()).containsOnlyKeys(0L));
        atB = atB.withChanges(changes, B);

        assertThat(atB.byNode().get(A)).isEqualTo(account);
        assertThat(atB.changesFor(Map.of(), B, peers(true))).isEmpty();
        assertThat(atB.changesFor(Map.of(), B, peers(false))).containsExactly(account);
    }

    private void enter(long wallMillis) {
        account = meter.enter(
                account, account.version() + 1, new Meter.Reading(catalog, stores, Map.of(), wallMillis, null));
    }

    private Statement statement(long wallMillis) {
        return new Statement(catalog, Accounts.NONE.with(account), Set.of(), wallMillis);
    }

    private Bucket bucket() {
        return catalog.buckets().get("data");
    }

    private static Peers peers(boolean up) {
        return new Peers() {
            @Override
            public boolean isUp(NodeId node) {
                return up;
            }

            @Override
            public Duration roundTrip(NodeId node) {
                return Duration.ZERO;
            }
        };
    }

    private static Catalog catalog(double usdPerGb) {
        Topology topology = new Topology(
                List.of(new Site("a", usdPerGb, Map.of(), 0.5), new Site("b", 9, Map.of(), 9)),
                Map.of("a", Map.of("b", 1.0)));
        Catalog first = Catalog.founding(
                1, topology, List.of(new Member(A, "a", new Address("a", 1)), new Member(B, "b", new Address("b", 1))));
        Instruction create = new Instruction.PutBucket(
                "data",
                Policy.DEFAULT,
                Planner.plan(topology, Policy.DEFAULT, Set.of("a"), "a"),
                "a",
                0,
                true,
                Tenant.ROOT);
        return first.amended(Directory.decide(first, 1, create).orElseThrow());
    }
}
