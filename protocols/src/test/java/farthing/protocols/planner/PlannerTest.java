package farthing.protocols.planner;

import static farthing.protocols.planner.Examples.plan;
import static farthing.protocols.planner.Examples.policy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import farthing.protocols.layout.Routing;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Topology;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlannerTest {
    private static final Topology FIVE = Examples.row(5, 0.1, 0.1);
    private static final Workload EVEN = new Workload(100, 0.9, 10_000, 1000, Map.of());
    private static final Layout MAJORITY = new Layout.Abd(List.of("a", "b", "c"), 2, 2);

    @Test
    void withoutAWorkloadTheNearestAllowedSitesWithNodesHoldAMajorityLayout() {
        Policy policy = new Policy(null, Slo.NONE, null, null, Map.of(), List.of("a", "b", "c", "d", "f"), null);
        Plan plan = Planner.plan(Examples.row(6, 1, 1), policy, Set.of("a", "b", "c", "e", "f"), "e");

        assertThat(plan).isEqualTo(new Plan(new Layout.Abd(List.of("f", "c", "b"), 2, 2), Routing.NEAREST, null));
    }

    @Test
    void tolerateDefaultsToOneWhereThatIsPossible() {
        assertThat(Planner.tolerate(FIVE, Policy.DEFAULT)).isEqualTo(1);
        assertThat(Planner.tolerate(Examples.row(2, 1, 1), Policy.DEFAULT)).isZero();
        assertThat(Planner.tolerate(FIVE, allowing(List.of("a", "b"), null))).isZero();
        assertThat(Planner.tolerate(FIVE, pinning(new Layout.Abd(MAJORITY.sites(), 1, 3), Map.of())))
                .isZero();
        assertThat(Planner.tolerate(FIVE, pinning(new Layout.Abd(FIVE.siteNames(), 3, 3), Map.of())))
                .isEqualTo(1);
        assertThat(Planner.tolerate(FIVE, policy(2, Slo.NONE, null, null))).isEqualTo(2);
    }

    @Test
    void aPinnedLayoutKeepsItsOrderOfSites() {
        Layout pinned = new Layout.Cas(List.of("e", "a", "c", "b"), 2, 3, 3, 3, 3);

        assertThat(plan(FIVE, policy(1, Slo.NONE, null, pinned))).isEqualTo(new Plan(pinned, Routing.NEAREST, null));
        assertThat(plan(FIVE, policy(1, Slo.NONE, EVEN, pinned)).layout()).isEqualTo(pinned);
    }

    @Test
    void aPinnedLayoutMaySpanSixtyFourSites() {
        Topology topology = Examples.row(64, 0.1, 0.1);
        Workload workload = new Workload(100, 0.9, 10_000, 1000, Map.of("a", 1.0, Examples.name(63), 1.0));
        Plan plan = plan(topology, policy(1, Slo.NONE, workload, new Layout.Abd(topology.siteNames(), 33, 33)));

        // The far end gets every value anyway, so waiting for it spares a copy to one more standby site.
        assertThat(plan.prediction().latency().values()).containsOnly(new Latency(320, 320 + 630));
        assertThat(plan.routing().standby()).hasSize(62);
    }

    @Test
    void whenEverythingIsFreeTheFastestAndThenSmallestLayoutWins() {
        Workload fromTheMiddle = new Workload(100, 0.5, 1000, 1000, Map.of("c", 1.0));
        Plan plan = plan(Examples.row(7, 0, 0), policy(1, Slo.NONE, fromTheMiddle, null));

        assertThat(plan.layout().size()).isEqualTo(3);
        assertThat(plan.prediction().latency()).isEqualTo(Map.of("c", new Latency(10, 20)));
    }

    @Test
    void coldDataGetsTheWidestCodeOnTenSites() {
        Workload archive = new Workload(0.001, 0.5, 1_000_000, 1_000_000, Map.of());
        Layout layout = plan(Examples.row(10, 0.1, 0.1), policy(1, Slo.NONE, archive, null))
                .layout();

        assertThat(layout.size()).isEqualTo(10);
        assertThat(layout.payloadsNeeded()).isEqualTo(8);
    }

    @Test
    void moreThanTenCandidatesAreSearchedToo() {
        Topology eleven = Examples.row(11, 0.1, 0.1);
        List<String> allowed = List.of("b", "f", "j", "k");

        assertThat(plan(eleven, policy(1, Slo.NONE, EVEN, null)).layout().tolerates())
                .isEqualTo(1);
        assertThat(plan(eleven, new Policy(1, Slo.NONE, EVEN, null, Map.of(), allowed, null))
                        .layout()
                        .sites())
                .isSubsetOf(allowed);
    }

    @Test
    void anImpossibleTargetIsNamedWithTheNearestThatWorks() {
        assertNoLayout(
                policy(2, new Slo(15.5, 500.0, null, null), EVEN, null),
                "slo.getMs = 15.5 cannot be met with tolerate 2; the nearest that can be met is slo.getMs = 20");
        assertThat(plan(FIVE, policy(2, new Slo(20.0, 500.0, null, null), EVEN, null))
                        .layout()
                        .size())
                .isEqualTo(5);
        assertNoLayout(
                policy(1, new Slo(null, null, 1.0, null), EVEN, MAJORITY),
                "slo.getMeanMs = 1 cannot be met on the pinned layout; the nearest that can be met is slo.getMeanMs = 16");
    }

    @Test
    void targetsThatConflictOrAllFailAreNamedTogether() {
        assertNoLayout(policy(0, new Slo(0.0, null, null, 25.0), EVEN, null), " or slo.putMeanMs = 32");
        assertNoLayout(policy(2, new Slo(1.0, 1.0, null, null), EVEN, null), "is slo.getMs = 20 and slo.putMs = 40");
    }

    @Test
    void tooFewSitesIsNoLayout() {
        assertNoLayout(policy(3, Slo.NONE, null, null), "too few sites for tolerate 3: it needs 7");
        assertNoLayout(policy(3, Slo.NONE, EVEN, null), "the nearest that can be met is tolerate 2");
    }

    @Test
    void unknownSitesAreRefusedWhereverTheyStand() {
        assertRefused(FIVE, allowing(List.of("a", "z"), null), "allowedSites: unknown site 'z'");
        assertRefused(FIVE, pinning(new Layout.Abd(List.of("z"), 1, 1), Map.of()), "layout.sites: unknown site 'z'");
        assertRefused(
                FIVE,
                policy(1, Slo.NONE, new Workload(1, 1, 1, 1, Map.of("z", 0.0)), null),
                "clients: unknown site 'z'");
    }

    @Test
    void aPolicyThatContradictsItselfIsRefused() {
        assertRefused(FIVE, pinning(new Layout.Abd(MAJORITY.sites(), 1, 2), Map.of()), "R + W > N");
        assertRefused(FIVE, policy(2, Slo.NONE, null, MAJORITY), "at most N - tolerate = 3 - 2");
        assertRefused(FIVE, allowing(List.of("a", "b", "d"), MAJORITY), "'c' is not in allowedSites");
        assertRefused(FIVE, allowing(List.of(), null), "at least one site");
        assertRefused(FIVE, policy(1, Slo.NONE, new Workload(1, 1, 1, 1, Map.of("a", 0.0)), null), "a weight above 0");
        assertThatThrownBy(() -> Planner.plan(FIVE, pinning(MAJORITY, Map.of()), Set.of("a", "b"), "a"))
                .isExactlyInstanceOf(InvalidInputException.class)
                .hasMessageContaining("'c' has no node");
    }

    @Test
    void overridesMustBeFewSafeAndOnAPinnedAbdLayout() {
        Layout five = new Layout.Abd(FIVE.siteNames(), 3, 3);
        Map<Key, Quorums> fastReads = Map.of(Key.of("hot"), new Quorums(2, 4));
        Map<Key, Quorums> many = IntStream.rangeClosed(0, Policy.MAX_OVERRIDES)
                .boxed()
                .collect(Collectors.toMap(number -> Key.of("key" + number), number -> new Quorums(3, 3)));

        assertThat(plan(FIVE, pinning(five, fastReads)).layout()).isEqualTo(five);
        assertRefused(FIVE, pinning(null, fastReads), "pinned layout with protocol abd");
        assertRefused(FIVE, pinning(new Layout.Cas(five.sites(), 1, 3, 3, 3, 3), fastReads), "protocol abd");
        assertRefused(FIVE, pinning(five, Map.of(Key.of("hot"), new Quorums(2, 3))), "key 'hot': unsafe quorums");
        assertRefused(FIVE, pinning(five, Map.of(Key.of("hot"), new Quorums(1, 5))), "N - tolerate");
        assertRefused(FIVE, pinning(five, many), "at most 256 keys");
    }

    private static Policy pinning(Layout layout, Map<Key, Quorums> overrides) {
        return new Policy(null, Slo.NONE, null, layout, overrides, null, null);
    }

    private static Policy allowing(List<String> sites, Layout layout) {
        return new Policy(null, Slo.NONE, null, layout, Map.of(), sites, null);
    }

    private static void assertRefused(Topology topology, Policy policy, String cause) {
        assertThatThrownBy(() -> plan(topology, policy))
                .isExactlyInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause);
    }

    private static void assertNoLayout(Policy policy, String cause) {
        assertThatThrownBy(() -> plan(FIVE, policy))
                .isInstanceOf(NoLayoutException.class)
                .hasMessageContaining(cause);
    }
}
