package farthing.protocols.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PeerHealthTest {
    private final PeerHealth answering =
            PeerHealth.assumed(Duration.ofMillis(80)).ticked(true).answered(Duration.ofMillis(90));

    @Test
    void aPeerIsDownAfterThreeUnansweredPingsAndUpAtItsNextPong() {
        PeerHealth health = answering.ticked(true).ticked(false).ticked(false);
        assertThat(health.isUp()).isTrue();

        health = health.ticked(false);
        assertThat(health.isUp()).isFalse();
        assertThat(health.wantsPing()).isTrue();
        assertThat(health.answered(Duration.ofMillis(90)).isUp()).isTrue();
    }

    @Test
    void anIdlePeerIsPingedOnEveryThirdTick() {
        assertThat(Stream.iterate(answering.ticked(false), health -> health.ticked(false))
                        .limit(3)
                        .map(PeerHealth::wantsPing))
                .containsExactly(false, false, true);
    }

    @Test
    void oneSlowPongChangesNothingAndALastingDelayDoes() {
        PeerHealth health = answering.answered(Duration.ofSeconds(2));
        assertThat(health.roundTrip()).isEqualTo(Duration.ofMillis(80));

        for (int pong = 0; pong < 8; pong++) {
            health = health.answered(Duration.ofMillis(300));
        }
        assertThat(health.roundTrip()).isEqualTo(Duration.ofMillis(300));
    }
}
