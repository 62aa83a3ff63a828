package farthing.http.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class PaceTest {
    private static final long SECOND = 1_000_000_000;

    private final Pace pace = new Pace(Duration.ofSeconds(30));

    @Test
    void timeInWhichNothingIsAwaitedDoesNotCount() {
        pace.await(0);
        pace.receive(0, 10 * SECOND);
        pace.await(500 * SECOND);
        assertThat(pace.timeLeft(501 * SECOND)).hasSeconds(19);
    }

    @Test
    void aTrickleFallsBehindEvenAfterAFastStart() {
        pace.await(0);
        pace.receive(1 << 30, 0);
        for (int second = 0; second < 61; second++) {
            assertThat(pace.timeLeft(second * SECOND).isNegative()).isEqualTo(second >= 60);
            pace.await(second * SECOND);
            pace.receive(Pace.MIN_BYTES_PER_SECOND / 2 - 1, (second + 1) * SECOND);
        }
    }
}
