package farthing.protocols.link;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.node.Message;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FaultRuleTest {
    private static final Message PONG = new LinkMessage.Pong(0);

    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void aRuleHoldsInOneDirectionAndForItsMessageOnly() {
        List<FaultRule> rules =
                List.of(new FaultRule("a", "*", 1, 0, 0, "Pong"), new FaultRule("*", "a", 1, 0, 0, "Ping"));

        assertThat(FaultRule.fate(rules, "a", "b", PONG, random).copies()).isZero();
        assertThat(FaultRule.fate(rules, "b", "a", PONG, random).copies()).isOne();
    }

    @Test
    void delaysAddUpToTheLimitAndChancesAreKept() {
        FaultRule slow = new FaultRule("*", "*", 0, 1, 20_000, null);
        assertThat(FaultRule.fate(List.of(slow, slow), "a", "b", PONG, random))
                .isEqualTo(new FaultRule.Fate(2, FaultRule.MAX_DELAY_MILLIS));

        List<FaultRule> lossy = List.of(new FaultRule("*", "*", 0.25, 0, 0, null));
        assertThat(IntStream.range(0, 10_000)
                        .map(sent ->
                                FaultRule.fate(lossy, "a", "b", PONG, random).copies())
                        .sum())
                .isBetween(7_300, 7_700);
    }
}
