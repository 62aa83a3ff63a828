package farthing.protocols.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Route;
import farthing.protocols.layout.Routing;
import farthing.protocols.planner.Baseline.Kind;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Topology;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class PlanReportTest {
    private static final Topology FIVE = Examples.row(5, 1, 1);
    private static final Set<String> SITES = Set.copyOf(FIVE.siteNames());

    /** A billion requests a month and a billion objects, so that each byte costs a dollar. */
    private static final Workload FROM_THE_END =
            new Workload(1e9 / (730 * 3600), 0.5, 900, 1_000_000_000, Map.of("a", 1.0));

    @Test
    void textbookBaselinesCountValueBytes() {
        Map<Kind, Baseline> baselines = baselines(Examples.policy(1, Slo.NONE, FROM_THE_END, null));

        // Three copies. A read takes one remote value and writes one back; a write sends one.
        Baseline abd = baselines.get(Kind.TEXTBOOK_ABD);
        assertThat(abd.layout()).isEqualTo(new Layout.Abd(List.of("a", "b", "c"), 2, 2));
        assertThat(abd.usdPerMonth()).isCloseTo(3 * 900 + 0.5 * 1800 + 0.5 * 900, within(1e-3));
        assertThat(abd.usdPerMonthWithHeaders()).isGreaterThan(abd.usdPerMonth());
        // Five fragments of 300 bytes. Reads and writes each move the three remote ones of a quorum of four.
        Baseline cas = baselines.get(Kind.TEXTBOOK_CAS);
        assertThat(cas.layout().payloadsNeeded()).isEqualTo(3);
        assertThat(cas.usdPerMonth()).isCloseTo(5 * 300 + 3 * 300, within(1e-3));
    }

    @Test
    void replicatedBaselinesArePricedAsPlansAre() {
        Workload fromTheMiddle = new Workload(100, 0.5, 900, 1000, Map.of("c", 1.0));
        Map<Kind, Baseline> baselines = baselines(Examples.policy(1, Slo.NONE, fromTheMiddle, null));
        CostModel model = new CostModel(FIVE, fromTheMiddle, SITES);

        assertThat(baselines.get(Kind.FULL_REPLICATION).layout()).isEqualTo(new Layout.Abd(FIVE.siteNames(), 2, 4));
        assertThat(baselines.get(Kind.NEAREST_REPLICAS).layout().sites())
                .contains("c")
                .hasSize(3)
                .containsAnyOf("b", "d");
        for (Kind kind : List.of(Kind.FULL_REPLICATION, Kind.NEAREST_REPLICAS)) {
            Baseline baseline = baselines.get(kind);
            assertThat(baseline.usdPerMonth())
                    .isCloseTo(model.predict(baseline.layout(), Routing.NEAREST).usdPerMonth(), within(1e-6));
        }
    }

    @Test
    void aBaselineThatCannotMeetTheTargetsSaysSo() {
        // One round to the next site takes 10 ms, and the textbook protocols read in two.
        Map<Kind, Baseline> baselines =
                baselines(Examples.policy(1, new Slo(10.0, null, null, null), FROM_THE_END, null));

        assertThat(baselines.values())
                .filteredOn(Baseline::meetsSlo)
                .extracting(Baseline::kind)
                .containsExactlyInAnyOrder(Kind.FULL_REPLICATION, Kind.NEAREST_REPLICAS);
    }

    @Test
    void withoutAWorkloadThereIsNothingToCompare() {
        PlanReport report = Planner.report(FIVE, Policy.DEFAULT, SITES, "a");

        assertThat(report.baselines()).isEmpty();
        assertThat(report.degraded()).isEmpty();
        assertThatThrownBy(() -> Planner.tradeOffs(FIVE, Policy.DEFAULT, SITES, report.plan()))
                .hasMessageContaining("needs a linearizable policy with a workload");
    }

    @Test
    void failuresPushEachRoundToFartherSites() {
        CostModel model = new CostModel(FIVE, FROM_THE_END, SITES);
        Layout layout = new Layout.Cas(FIVE.siteNames(), 2, 2, 3, 4, 4);
        Plan allActive = new Plan(layout, Routing.NEAREST, null);
        Plan twoActive = new Plan(layout, new Routing(Map.of(), Set.of("b", "d", "e")), null);
        Plan farActive = new Plan(layout, new Routing(Map.of(), Set.of("a", "b", "c", "d")), null);

        assertThat(new Outage(model, allActive, 0).worst("a")).isEqualTo(new Latency(10, 10 + 20 + 30));
        assertThat(new Outage(model, allActive, 1).worst("a")).isEqualTo(new Latency(20, 20 + 30 + 40));
        // The stand-in b is in the only client's write quorum, so it has the fragment.
        assertThat(new Outage(model, twoActive, 1).worst("a").getMs()).isEqualTo(20);
        assertThat(new Outage(model, farActive, 1).worst("a").getMs()).isEqualTo(40);
    }

    @Test
    void aStandInThatMayLackTheValueCostsASecondRound() {
        CostModel model = new CostModel(FIVE, FROM_THE_END, SITES);
        Route farWrites = new Route(List.of(), List.of(), List.of(), List.of("a", "c"), List.of());
        Routing routing = new Routing(Map.of("a", farWrites), Set.of("b", "c"));
        Plan plan = new Plan(new Layout.Abd(List.of("a", "b", "c"), 2, 2), routing, null);

        assertThat(new Outage(model, plan, 1).worst("a").getMs()).isEqualTo(20 + 20);
    }

    @Test
    void eachPointOfTheFrontierIsWhatThatTargetWouldCost() {
        Topology topology = Examples.globe(new SplittableRandom(3), 6);
        Set<String> sites = Set.copyOf(topology.siteNames());
        Workload workload = new Workload(200, 0.9, 10_000, 1_000_000, Map.of());
        Policy policy = Examples.policy(1, Slo.NONE, workload, null);
        Plan chosen = Examples.plan(topology, policy);

        List<TradeOffs.Point> points =
                Planner.tradeOffs(topology, policy, sites, chosen).get();

        assertThat(points)
                .hasSizeGreaterThan(1)
                .isSortedAccordingTo(Comparator.comparingDouble(TradeOffs.Point::targetMs));
        assertThat(points).isSortedAccordingTo(Comparator.comparingDouble(point -> -point.usdPerMonth()));
        assertThat(points.get(points.size() - 1).usdPerMonth())
                .isCloseTo(chosen.prediction().usdPerMonth(), within(1e-3));
        for (TradeOffs.Point point : points) {
            Policy tighter = Examples.policy(1, new Slo(point.targetMs(), null, null, null), workload, null);
            assertThat(Examples.plan(topology, tighter).prediction().usdPerMonth())
                    .isCloseTo(point.usdPerMonth(), within(1e-3));
        }
    }

    private static Map<Kind, Baseline> baselines(Policy policy) {
        return Planner.report(FIVE, policy, SITES, "a").baselines().stream()
                .collect(Collectors.toMap(Baseline::kind, baseline -> baseline));
    }
}
