package farthing.protocols.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Route;
import farthing.protocols.layout.Routing;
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

        assertThat(prediction.networkUsdPerMonth()).isCloseTo(110 + 170, within(1e-6));
        assertThat(prediction.storageUsdPerMonth()).isCloseTo(2 * (1001 + 100), within(1e-6));
        assertThat(prediction.latency()).isEqualTo(Map.of("a", new Latency(10, 20)));
    }

    @Test
    void aCasWriteReachesItsQuorumsAndEveryActiveSite() {
        List<String> first = List.of("a", "b");
        Route route = new Route(first, first, first, first, List.of("a", "b", "d"));
        Prediction prediction = predict(0, new Layout.Cas(SITES, 2, 2, 2, 3, 4), route, Set.of("d"));

        int query = 110 + 110;
        int prewrites = 2 * (170 + 501 + 110);
        int finalizes = 2 * (110 + 110);
        int settles = 3 * 110;
        assertThat(prediction.networkUsdPerMonth()).isCloseTo(query + prewrites + finalizes + settles, within(1e-6));
        assertThat(prediction.storageUsdPerMonth()).isCloseTo(3 * (501 + 100), within(1e-6));
        assertThat(prediction.latency().get("a").putMs()).isEqualTo(10 + 10 + 30);
    }

    @Test
    void anEvenWorkloadComesFromTheSitesWithNodes() {
        CostModel model = new CostModel(Examples.row(4, 1, 1), new Workload(1, 1, 1, 1, Map.of()), Set.of("d", "b"));

        assertThat(model.clients()).containsExactly("b", "d");
        assertThat(model.share("b")).isEqualTo(0.5);
    }

    private static Prediction predict(double readRatio, Layout layout, Route route, Set<String> standby) {
        Workload workload = new Workload(BILLION_A_MONTH, readRatio, 1001, 1_000_000_000, Map.of("a", 7.0));
        return new CostModel(Examples.row(4, 1, 1), workload, Set.copyOf(SITES))
                .predict(layout, new Routing(Map.of("a", route), standby));
    }
}
