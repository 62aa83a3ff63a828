package farthing.protocols.planner;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Routing;
import farthing.protocols.policy.Slo;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HeadroomTest {
    private static final Slo TARGETS = new Slo(null, 750.0, null, null);
    private static final Plan TIGHT = plan(100, 736);

    @Test
    void roomIsTakenOnlyWhereItIsNeededPossibleAndNearlyFree() {
        Plan roomy = plan(102.4, 700);

        assertThat(Headroom.preferred(TIGHT, TARGETS, slo -> slo.putMs() == 700 ? roomy : TIGHT))
                .isEqualTo(roomy);
        assertThat(Headroom.preferred(TIGHT, TARGETS, slo -> plan(102.6, 700))).isEqualTo(TIGHT);
        assertThat(Headroom.preferred(roomy, TARGETS, slo -> TIGHT)).isEqualTo(roomy);
        assertThat(Headroom.preferred(TIGHT, TARGETS, slo -> {
                    throw new NoLayoutException("none");
                }))
                .isEqualTo(TIGHT);
    }

    private static Plan plan(double usd, double putMs) {
        return new Plan(
                new Layout.Abd(List.of("a"), 1, 1),
                Routing.NEAREST,
                new Prediction(usd, 0, Map.of("b", new Latency(1, putMs))));
    }
}
