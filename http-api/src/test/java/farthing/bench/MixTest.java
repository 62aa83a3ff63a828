package farthing.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import farthing.protocols.history.Operation.Kind;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MixTest {
    private static final int KEYS = 100;

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.03, 0.5, 0.97, 1})
    void aShortRunHasTheReadRatio(double ratio) {
        long reads = calls(Load.Distribution.UNIFORM, ratio, 1, 300).stream()
                .filter(call -> call.kind() == Kind.GET)
                .count();

        assertThat((double) reads).isCloseTo(300 * ratio, within(0.5));
    }

    @ParameterizedTest
    @EnumSource
    void theSeedDecidesTheCallsAndKeysStayInRange(Load.Distribution distribution) {
        assertThat(calls(distribution, 0.5, 1, 1000))
                .isEqualTo(calls(distribution, 0.5, 1, 1000))
                .isNotEqualTo(calls(distribution, 0.5, 2, 1000))
                .allMatch(call -> call.key() >= 0 && call.key() < KEYS);
    }

    @Test
    void zipfKeysFollowTheirRanks() {
        Map<Integer, Long> counts = calls(Load.Distribution.ZIPF, 1, 1, 50_000).stream()
                .collect(Collectors.groupingBy(Call::key, Collectors.counting()));

        assertThat((double) counts.get(0) / counts.get(9)).isCloseTo(10, within(1.0));
    }

    @Test
    void latestReadsPreferTheLastWrite() {
        int last = KEYS - 1;
        int[] readsByAge = new int[KEYS];
        for (Call call : calls(Load.Distribution.LATEST, 0.5, 1, 20_000)) {
            if (call.kind() == Kind.PUT) {
                assertThat(call.key()).isEqualTo((last + 1) % KEYS);
                last = call.key();
            } else {
                readsByAge[Math.floorMod(last - call.key(), KEYS)]++;
            }
        }

        assertThat((double) readsByAge[0] / readsByAge[3]).isCloseTo(4, within(0.6));
    }

    @Test
    void endpointsTakeTurnsByWeight() {
        URI url = URI.create("http://127.0.0.1");
        Shares shares = new Shares(List.of(new Endpoint(url, "a", 3), new Endpoint(url, "b", 1)));

        assertThat(IntStream.generate(shares::next).limit(8)).containsExactly(0, 0, 1, 0, 0, 0, 1, 0);
    }

    private static List<Call> calls(Load.Distribution distribution, double readRatio, long seed, int count) {
        Duration second = Duration.ofSeconds(1);
        Load load = new Load(
                "box",
                new Load.Closed(1),
                KEYS,
                distribution,
                1,
                readRatio,
                8,
                true,
                false,
                second,
                second,
                second,
                seed);
        return Stream.generate(new Mix(load, new SplittableRandom(seed), new AtomicLong())::next)
                .limit(count)
                .toList();
    }
}
