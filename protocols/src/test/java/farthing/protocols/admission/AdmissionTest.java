package farthing.protocols.admission;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class AdmissionTest {
    private static final int MOST = 3_000;
    private static final Admission.Kind KIND = new Admission.Kind("bucket", false);

    private record Request(long tenant, long began, long ends) {}

    private final Admission admission = new Admission(MOST, 0);
    private final Deque<Request> inProgress = new ArrayDeque<>();
    private final Map<Long, Integer> served = new HashMap<>();
    private long now;
    private double freeAt;
    private long worstMillis;
    private int refused;

    @Test
    void atTenTimesItsCapacityANodeKeepsItsGoodputAndThenRecovers() {
        run(2_000, 2, 1, 0);
        run(5_000, 2, 50, 0);

        run(60_000, 2, 50, 0);
        assertThat(served.get(1L)).isGreaterThan(5 * 59_000);
        assertThat(worstMillis).isLessThan(150);

        run(500, 2, 4, 0);
        run(5_000, 2, 4, 0);
        assertThat(refused).isZero();
        assertThat(admission.limit()).isEqualTo(MOST);
    }

    @Test
    void distanceIsNoQueue() {
        run(10_000, 400, 4, 0);

        assertThat(admission.inProgress()).isGreaterThan(10 * Admission.LEAST_LIMIT);
        assertThat(refused).isZero();
    }

    @Test
    void aFloodLeavesAnotherTenantAllThatItAsksWithinItsShare() {
        run(2_000, 2, 1, 1);
        run(5_000, 2, 50, 1);

        run(10_000, 2, 50, 1);

        assertThat(served.get(2L)).isGreaterThan(9_900);
    }

    @Test
    void longRequestsThatFillALoweredLimitShutNobodyOutForGood() {
        IntStream.range(0, 400).forEach(upload -> admission.enter(1, 0));
        LongStream.range(0, 30).forEach(step -> admission.took(KIND, step == 0 ? 1 : 500, 100 * step));
        assertThat(admission.limit()).isEqualTo(Admission.LEAST_LIMIT);

        assertThat(admission.enter(1, 3_000)).isFalse();
        assertThat(admission.enter(2, 3_000)).isTrue();
        assertThat(admission.enter(1, 20_000)).isTrue();
    }

    @Test
    void manyTenantsTogetherStayWithinTwiceTheLimit() {
        assertThat(LongStream.range(0, 10 * MOST)
                        .filter(tenant -> admission.enter(tenant, 0))
                        .count())
                .isEqualTo(2L * MOST);
    }

    /** A node that serves five requests a millisecond, in order. The tenants' rates are for a millisecond too. */
    private void run(int millis, int distanceMillis, int firstRate, int secondRate) {
        served.clear();
        refused = 0;
        worstMillis = 0;
        for (long end = now + millis; now < end; now++) {
            while (!inProgress.isEmpty() && inProgress.peek().ends() <= now) {
                Request done = inProgress.remove();
                admission.took(KIND, now - done.began(), now);
                admission.leave(done.tenant());
                served.merge(done.tenant(), 1, Integer::sum);
                worstMillis = Math.max(worstMillis, now - done.began());
            }
            for (int index = 0; index < firstRate + secondRate; index++) {
                long tenant = index < firstRate ? 1 : 2;
                if (admission.enter(tenant, now)) {
                    freeAt = Math.max(freeAt, (double) now) + 0.2;
                    inProgress.add(new Request(tenant, now, (long) freeAt + distanceMillis));
                } else {
                    refused++;
                }
            }
        }
    }
}
