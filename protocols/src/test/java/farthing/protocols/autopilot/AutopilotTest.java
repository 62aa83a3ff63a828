package farthing.protocols.autopilot;

import static farthing.protocols.autopilot.World.EAST;
import static farthing.protocols.autopilot.World.WEST;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.directory.Decision;
import farthing.protocols.directory.Decision.Action;
import farthing.protocols.directory.Decision.Cause;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.Overseer;
import farthing.protocols.layout.Layout;
import farthing.protocols.planner.Plan;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.replica.Contents;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.junit.jupiter.api.Test;

class AutopilotTest {
    private static final int BUSY = 600;
    private static final int A_FEW_ROUNDS = 6;
    private static final Slo LOOSE = new Slo(1_000.0, 2_000.0, null, null);
    private static final Contents TERABYTE = new Contents(100_000_000, 1_000_000_000_000L, 0);

    @Test
    void itFollowsClientsFromOneContinentToTheOtherAndBack() {
        World world = new World(Policy.DEFAULT);

        world.run(A_FEW_ROUNDS, BUSY, WEST);
        assertThat(world.sites()).containsAll(WEST);
        assertThat(world.moves()).singleElement().satisfies(move -> {
            assertThat(move.cause()).isEqualTo(Cause.WORKLOAD);
            assertThat(move.usdPerMonthAfter()).isLessThan(0.7 * move.usdPerMonthBefore());
            assertThat(move.workload().clients()).containsOnlyKeys(WEST);
        });

        world.run(A_FEW_ROUNDS, BUSY, EAST);
        assertThat(world.sites()).containsAll(EAST);
        assertThat(world.moves()).hasSize(2).last().extracting(Decision::cause).isEqualTo(Cause.MISSED_TARGET);
    }

    @Test
    void steadySpikingAndAbsentLoadsCauseNoMove() {
        World world = new World(Policy.DEFAULT);

        for (int spike = 0; spike < 10; spike++) {
            world.run(10, BUSY, EAST);
            world.run(3, 20 * BUSY, WEST);
        }
        world.run(50, 0, EAST);

        assertThat(world.moves()).isEmpty();
        assertThat(world.bucket().epoch()).isEqualTo(1);
    }

    @Test
    void aMoveThatWouldNotRepayItselfIsDeclinedOnce() {
        World world = new World(policy(Slo.NONE, new Piloting(Piloting.Mode.ON, 10, null)));

        world.run(30, BUSY, WEST);

        assertThat(world.sites()).containsExactlyInAnyOrderElementsOf(EAST);
        assertThat(world.decisions())
                .filteredOn(decision -> decision.action() == Action.DECLINED)
                .hasSize(1);
    }

    @Test
    void aDearMoveDoesNotChaseAShiftOfHours() {
        World world = new World(policy(
                Slo.NONE, new Piloting(Piloting.Mode.ON, Duration.ofDays(3_000).toSeconds(), null)));
        world.contents = TERABYTE;

        world.run(2 * 60 * 12, BUSY / 6, WEST);
        assertThat(world.moves()).isEmpty();

        world.run(2 * 60 * 13, BUSY / 6, WEST);
        assertThat(world.moves()).hasSize(1);
    }

    @Test
    void recommendingChangesNothingAndSaysItOnce() {
        World world = new World(policy(Slo.NONE, new Piloting(Piloting.Mode.RECOMMEND, 1_000_000, null)));
        Plan before = world.bucket().plan();

        world.run(30, BUSY, WEST);

        assertThat(world.bucket().plan()).isEqualTo(before);
        assertThat(world.decisions()).singleElement().satisfies(decision -> {
            assertThat(decision.action()).isEqualTo(Action.RECOMMENDED);
            assertThat(decision.layout().sites()).containsAll(WEST);
        });
    }

    @Test
    void pinnedBucketsAndThoseWithItOffAreLeftAlone() {
        for (Policy policy : List.of(
                new Policy(null, Slo.NONE, null, new Layout.Abd(EAST, 2, 2), Map.of(), null, null),
                policy(Slo.NONE, new Piloting(Piloting.Mode.OFF, 1_000_000, null)))) {
            World world = new World(policy);
            world.run(20, BUSY, WEST);
            assertThat(world.decisions()).isEmpty();
        }
    }

    @Test
    void itMovesAheadOfAForecastAndBackIfThatWasWrong() {
        long start = 40 * World.ROUND_MILLIS;
        Workload western = new Workload(100, 0.9, 10_000, 1_000, Map.of("w1", 1.0, "w2", 1.0, "w3", 1.0));
        World world = new World(
                policy(Slo.NONE, new Piloting(Piloting.Mode.ON, 1_000_000, new Piloting.Forecast(start, western))));

        world.run(36, BUSY, EAST);
        assertThat(world.moves()).isEmpty();
        world.run(3, BUSY, EAST);
        assertThat(world.moves()).singleElement().extracting(Decision::cause).isEqualTo(Cause.FORECAST);
        assertThat(world.sites()).containsAll(WEST);

        world.run(12, BUSY, EAST);
        assertThat(world.sites()).containsAll(EAST);
    }

    @Test
    void aChangeOfPricesIsFollowedAndNamed() {
        World world = new World(policy(LOOSE, Piloting.DEFAULT));
        world.run(20, BUSY, List.of("w1"));
        world.run(20, BUSY, List.of("e1"));
        int before = world.decisions().size();
        Topology topology = World.topology(0.05);
        List<Site> prices = new ArrayList<>(topology.sites());
        prices.set(0, new Site("e1", 0.05, Map.of(), 10_000));

        world.apply(new Instruction.ReplaceTopology(new Topology(prices, topology.rttMs())));
        world.run(A_FEW_ROUNDS, BUSY, List.of("e1"));

        assertThat(world.decisions().subList(before, world.decisions().size()))
                .singleElement()
                .extracting(Decision::cause)
                .isEqualTo(Cause.PRICES);
        assertThat(world.moves())
                .last()
                .satisfies(move -> assertThat(move.usdPerMonthBefore())
                        .isGreaterThan(100)
                        .isGreaterThan(2 * move.usdPerMonthAfter()));
    }

    @Test
    void aRoundTripCountsOnlyOnceItHasDifferedForLongAndUntilItIsBack() {
        World world = new World(Policy.DEFAULT);
        world.roundTripsFromE1 = Map.of("e2", 90.0, "e3", 22.0);

        world.run(9, 0, EAST);
        assertThat(world.catalog.measuredRttMs()).isEmpty();
        world.run(3, 0, EAST);
        assertThat(world.catalog.measuredRttMs()).isEqualTo(Map.of("e1", Map.of("e2", 90.0)));
        assertThat(world.catalog.planningTopology().roundTripMs("e2", "e1")).isEqualTo(90);

        world.roundTripsFromE1 = Map.of("e2", 21.0);
        world.run(12, 0, EAST);
        assertThat(world.catalog.measuredRttMs()).isEmpty();
    }

    @Test
    void aTargetThatOnlyTheMeasurementsMissIsActedOnOnce() {
        World world = new World(policy(new Slo(210.0, null, null, null), new Piloting(Piloting.Mode.ON, 10, null)));
        world.readMillis = OptionalDouble.of(260);

        world.run(A_FEW_ROUNDS, BUSY, WEST);
        world.readMillis = OptionalDouble.of(80);
        world.run(20, BUSY, WEST);

        assertThat(world.moves()).singleElement().satisfies(move -> {
            assertThat(move.cause()).isEqualTo(Cause.MISSED_TARGET);
            assertThat(move.missedAt()).isEqualTo("w1");
        });
    }

    @Test
    void aTargetThatNoLayoutMeetsIsReportedOnce() {
        World world = new World(policy(new Slo(30.0, 50.0, null, null), Piloting.DEFAULT));

        world.run(30, BUSY, List.of("e1", "w1"));

        assertThat(world.decisions())
                .extracting(Decision::action)
                .containsOnlyOnce(Action.STUCK)
                .endsWith(Action.STUCK);
    }

    @Test
    void itCarriesOnAfterLostInstructionsAndALostSite() {
        World world = new World(Policy.DEFAULT);
        world.losesInstructions = true;
        world.run(10, BUSY, WEST);
        world.losesInstructions = false;
        world.run(1, BUSY, WEST);
        assertThat(world.moves()).hasSize(1);

        world.silent = Set.of(World.idOf("w1"));
        world.replaceAutopilot();
        world.run(A_FEW_ROUNDS, BUSY, EAST);

        assertThat(world.sites()).containsAll(EAST).doesNotContain("w1");
    }

    @Test
    void onlyAPolicyWithOtherTargetsStartsTheBucketAgain() {
        World world = new World(Policy.DEFAULT);
        world.run(A_FEW_ROUNDS, BUSY, WEST);

        world.put(policy(Slo.NONE, new Piloting(Piloting.Mode.OFF, 1, null)));
        assertThat(world.sites()).containsAll(WEST);

        world.put(policy(LOOSE, Piloting.DEFAULT));
        assertThat(world.sites()).containsExactlyInAnyOrderElementsOf(EAST);
        assertThat(world.moves()).hasSize(1);
    }

    @Test
    void aSiteThatComesAndGoesDoesNotSendTheBucketToAndFro() {
        World world = new World(Policy.DEFAULT);

        for (int visit = 0; visit < 10; visit++) {
            world.run(7, BUSY, List.of("w1", "w2", "w3", "e1"));
            world.run(7, BUSY, WEST);
        }

        assertThat(world.moves())
                .as("there, away in its first absence, and back for good")
                .hasSizeLessThanOrEqualTo(3);
    }

    @Test
    void aTargetThatCannotBeMetDoesNotStopTheSavings() {
        World world = new World(policy(new Slo(1.0, 1.0, null, null), Piloting.DEFAULT));

        world.run(A_FEW_ROUNDS, BUSY, WEST);

        assertThat(world.sites()).containsAll(WEST);
    }

    @Test
    void aFewLargeRequestsAreFollowedToo() {
        World world = new World(Policy.DEFAULT);
        world.requestBytes = 1_000_000_000;

        world.run(A_FEW_ROUNDS + 4, 3, List.of("w1"));

        assertThat(world.sites()).contains("w1");
    }

    @Test
    void healingKeepsABucketWithItsClients() {
        World world = new World(Policy.DEFAULT);
        world.run(A_FEW_ROUNDS, BUSY, WEST);

        Plan healed =
                Overseer.planAmong(Set.of("e1", "e2", "e3", "w1", "w2"), world.catalog.topology(), world.bucket());

        assertThat(healed.layout().sites()).contains("w1", "w2");
    }

    private static Policy policy(Slo slo, Piloting autopilot) {
        return new Policy(null, slo, null, null, Map.of(), null, null, autopilot, null, null, null);
    }
}
