package farthing.protocols.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Routing;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.topology.Topology;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** {@code -Dplanner.seeds=N} runs more subsets. */
class FastSearchTest {
    private static final int SEEDS = Integer.getInteger("planner.seeds", 16);
    private static final long FEW_STEPS = 10_000_000;
    private static final Topology WORLD = Examples.globe(new SplittableRandom(1), 60);
    private static final Workload REFERENCE = new Workload(200, 0.9, 10_000, 1_000_000, Map.of());

    @Test
    void onNineSitesItIsWithinTwoPercentOfTheExhaustiveSearch() {
        int compared = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(new SplittableRandom(seed).nextLong());
            List<String> shuffled = new ArrayList<>(WORLD.siteNames());
            Collections.shuffle(shuffled, random);
            Tariff tariff = tariff(workload(random), shuffled.subList(0, 9), Map.of());
            int failures = 1 + random.nextInt(2);
            Slo slo = slo(random, Placements.unbeatable(tariff, failures));
            Solver solver = new Solver(tariff, failures, null);
            FastSearch fast = solver.fast(Solver.MAX_FAST_STEPS);
            if (catchThrowable(() -> Placements.all(tariff, slo, failures)) != null) {
                assertThatThrownBy(() -> fast.plan(slo)).isInstanceOf(NoLayoutException.class);
                continue;
            }
            double least = solver.solve(slo).prediction().usdPerMonth();
            Plan plan = fast.plan(slo);
            assertSound(plan, tariff, failures, slo);
            assertThat(plan.prediction().usdPerMonth()).as("seed %d", seed).isBetween(0.99999 * least, 1.02 * least);
            compared++;
        }
        assertThat(compared).isGreaterThan(SEEDS / 2);
    }

    @Test
    void sixtySitesGetTheSameSoundPlanEveryTime() {
        Map<String, Latency> limits = Map.of("c", new Latency(60, 400));
        Tariff tariff = tariff(REFERENCE, WORLD.siteNames(), limits);
        Slo slo = new Slo(250.0, 750.0, 120.0, 450.0);

        Plan plan = new Solver(tariff, 2, null).solve(slo, 0, FEW_STEPS);

        assertSound(plan, tariff, 2, slo);
        assertThat(plan.prediction().latency().get("c").getMs()).isLessThanOrEqualTo(60);
        assertThat(plan.prediction().latency().get("c").putMs()).isLessThanOrEqualTo(400);
        assertThat(new Solver(tariff, 2, null).solve(slo, 0, FEW_STEPS)).isEqualTo(plan);
    }

    @Test
    void coldDataGetsACodeAcrossDozensOfSites() {
        Tariff tariff = tariff(new Workload(0.001, 0.5, 1_000_000, 1_000_000, Map.of()), WORLD.siteNames(), Map.of());

        Plan plan = new Solver(tariff, 2, null).solve(Slo.NONE, 0, FEW_STEPS);

        assertSound(plan, tariff, 2, Slo.NONE);
        assertThat(plan.layout().payloadsNeeded()).isGreaterThan(24);
    }

    @Test
    void aRefusalClaimsOnlyWhatIsKnownAndOffersTargetsThatWork() {
        Tariff tariff = tariff(REFERENCE, WORLD.siteNames(), Map.of());
        Solver solver = new Solver(tariff, 2, null);
        double unbeatablePutMs = Math.ceil(solver.unbeatable().putMs());

        Throwable proven = catchThrowable(() -> solver.solve(new Slo(1.0, 900.0, null, null), 0, FEW_STEPS));
        Throwable unproven =
                catchThrowable(() -> solver.solve(new Slo(null, unbeatablePutMs, null, null), 0, FEW_STEPS));

        assertThat(proven).hasMessageContaining("slo.getMs = 1 cannot be met").hasMessageNotContaining("putMs");
        assertThat(unproven)
                .hasMessageContainingAll("heuristic", "one may exist")
                .hasMessageNotContaining("cannot");
        for (Slo offered :
                List.of(new Slo(offer(proven), 900.0, null, null), new Slo(null, offer(unproven), null, null))) {
            assertSound(solver.solve(offered, 0, FEW_STEPS), tariff, 2, offered);
        }
    }

    @Test
    void aSearchThatRunsOutOfEffortStillMeetsTheTargets() {
        Tariff tariff = tariff(REFERENCE, WORLD.siteNames().subList(0, 8), Map.of());
        Solver solver = new Solver(tariff, 1, null);
        Slo slo = new Slo(
                null,
                null,
                1.5 * solver.unbeatable().getMeanMs(),
                3 * solver.unbeatable().putMeanMs());

        for (long steps = 1; steps <= 1_000_000; steps *= 100) {
            assertSound(solver.solve(slo, steps, steps), tariff, 1, slo);
        }
    }

    @Test
    void aLargePinnedCodeKeepsItsLayout() {
        Layout pinned = new Layout.Cas(WORLD.siteNames(), 20, 25, 30, 36, 50);
        Tariff tariff = tariff(REFERENCE, pinned.sites(), Map.of());

        Plan plan = new Solver(tariff, 1, Shape.of(pinned)).solve(Slo.NONE, 0, FEW_STEPS);

        assertSound(plan, tariff, 1, Slo.NONE);
        assertThat(plan.layout()).isEqualTo(pinned);
        assertThat(plan.prediction().usdPerMonth())
                .isLessThan(tariff.model.predict(pinned, Routing.NEAREST).usdPerMonth());
    }

    private static void assertSound(Plan plan, Tariff tariff, int failures, Slo slo) {
        plan.layout().requireSafe();
        assertThat(plan.layout().tolerates()).isGreaterThanOrEqualTo(failures);
        assertThat(tariff.model.meets(plan.prediction(), slo)).isTrue();
        tariff.model.clients().forEach(client -> Examples.assertRouteFits(plan, client, true));
    }

    private static double offer(Throwable refusal) {
        String message = refusal.getMessage();
        return Double.parseDouble(message.substring(message.lastIndexOf(' ')));
    }

    private static Tariff tariff(Workload workload, List<String> sites, Map<String, Latency> limits) {
        return new Tariff(new CostModel(WORLD, workload, Set.copyOf(sites)), sites, limits);
    }

    private static Workload workload(Random random) {
        double[] readRatios = {0.03, 0.5, 0.9, 0.97};
        long[] sizes = {100, 1000, 10_000, 100_000};
        long objects = random.nextBoolean() ? 1_000_000 : 1_000_000_000;
        return new Workload(200, readRatios[random.nextInt(4)], sizes[random.nextInt(4)], objects, Map.of());
    }

    private static Slo slo(Random random, Placement fastest) {
        return new Slo(
                target(random, fastest.getMs()),
                target(random, 1.3 * fastest.putMs()),
                target(random, 1.1 * fastest.getMeanMs()),
                target(random, 1.6 * fastest.putMeanMs()));
    }

    private static Double target(Random random, double leastMs) {
        return random.nextBoolean() ? null : Double.valueOf(leastMs * (1 + random.nextDouble()));
    }
}
