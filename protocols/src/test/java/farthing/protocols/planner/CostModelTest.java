package farthing.protocols.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Route;
import farthing.protocols.layout.Routing;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class CostModelTest {
    private static final List<String> SITES = List.of("a", "b", "c", "d");

    /** A billion requests a month, so that a byte in each costs the price of a gigabyte. */
    private static final double BILLION_A_MONTH = 1e9 / (730 * 3600);

    @Test
    void anAbdReadAtAReplicaMovesOnlyAVersion() {
        Route route = new Route(List.of("a", "b"), List.of("a"), List.of("a", "b"), List.of("a", "b"), List.of());
        Prediction prediction = predict(1, new Layout.Abd(SITES.subList(0, 3), 2, 2), route, Set.of("c"));

        assertThat(prediction.networkUsdPerMonth())
                .isCloseTo(MessageBytes.QUERY_REQUEST + MessageBytes.QUERY_REPLY, within(1e-6));
        assertThat(prediction.storageUsdPerMonth()).isCloseTo(2 * (1001 + MessageBytes.STORED_RECORD), within(1e-6));
        assertThat(prediction.latency()).isEqualTo(Map.of("a", new Latency(10, 20)));
    }

    @Test
    void aCasWriteReachesItsQuorumsAndEveryActiveSite() {
        List<String> first = List.of("a", "b");
        Route route = new Route(first, first, first, first, List.of("a", "b", "d"));
        Prediction prediction = predict(0, new Layout.Cas(SITES, 2, 2, 2, 3, 4), route, Set.of("d"));

        double query = MessageBytes.COUNTER_REQUEST + MessageBytes.COUNTER_REPLY;
        double prewrites = 2.0 * (MessageBytes.WRITE_REQUEST + 501 + MessageBytes.WRITE_REPLY);
        double finalizes = 2.0 * (MessageBytes.FINALIZE_REQUEST + MessageBytes.FINALIZE_REPLY);
        double settles = 3.0 * MessageBytes.SETTLE_REQUEST;
        assertThat(prediction.networkUsdPerMonth()).isCloseTo(query + prewrites + finalizes + settles, within(1e-6));
        assertThat(prediction.storageUsdPerMonth()).isCloseTo(3 * (501 + MessageBytes.STORED_RECORD), within(1e-6));
        assertThat(prediction.latency().get("a").putMs()).isEqualTo(10 + 10 + 30);
    }

    @Test
    void anEvenWorkloadComesFromTheSitesWithNodes() {
        CostModel model = new CostModel(Examples.row(4, 1, 1), new Workload(1, 1, 1, 1, Map.of()), Set.of("d", "b"));

        assertThat(model.clients()).containsExactly("b", "d");
        assertThat(model.share("b")).isEqualTo(0.5);
    }

    @Test
    void aSiteWithoutARouteAsksTheNearestAndTakesNoPayloadFromAStandby() {
        Layout layout = new Layout.Cas(List.of("d", "c", "b", "a"), 2, 3, 3, 2, 3);
        List<String> three = List.of("a", "b", "c");
        Route nearest = new Route(three, List.of("a", "b"), three, three, List.of("a", "b"));
        Route avoiding = new Route(List.of("a", "c", "d"), List.of("c", "d"), three, three, List.of("a", "b"));

        assertThat(predict(0.5, layout, Route.NEAREST, Set.of())).isEqualTo(predict(0.5, layout, nearest, Set.of()));
        assertThat(predict(0.5, layout, Route.NEAREST, Set.of("a", "b")))
                .isEqualTo(predict(0.5, layout, avoiding, Set.of("a", "b")));
        assertThat(predict(0.5, layout, Route.NEAREST, Set.of("a", "b")).latency())
                .containsEntry("a", new Latency(30, 20 + 20 + 10));
    }

    @Test
    void targetsAreMetInclusivelyAndMeansAreWeighted() {
        Workload workload = new Workload(1, 0.5, 1, 1, Map.of("a", 3.0, "d", 1.0));
        CostModel model = new CostModel(Examples.row(4, 1, 1), workload, Set.copyOf(SITES));
        Prediction prediction = model.predict(new Layout.Abd(SITES.subList(0, 3), 2, 2), Routing.NEAREST);

        assertThat(model.meets(prediction, Slo.NONE)).isTrue();
        assertThat(model.meets(prediction, new Slo(20.0, 40.0, 12.5, 25.0))).isTrue();
        assertThat(List.of(
                        new Slo(19.9, null, null, null),
                        new Slo(null, 39.9, null, null),
                        new Slo(null, null, 12.4, null),
                        new Slo(null, null, null, 24.9)))
                .noneMatch(slo -> model.meets(prediction, slo));
    }

    private static Prediction predict(double readRatio, Layout layout, Route route, Set<String> standby) {
        Workload workload = new Workload(BILLION_A_MONTH, readRatio, 1001, 1_000_000_000, Map.of("a", 7.0));
        return new CostModel(Examples.row(4, 1, 1), workload, Set.copyOf(SITES))
                .predict(layout, new Routing(Map.of("a", route), standby));
    }
}
