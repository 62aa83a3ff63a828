package farthing.protocols.tiers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import farthing.protocols.data.Bytes;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TemperaturesTest {
    private static final Table OLD = table("old", 5, 100, 0, 9, false);
    private static final Table OTHER = table("other", 5, 100, 20, 29, false);

    private final Temperatures temperatures = new Temperatures(Map.of());

    @BeforeEach
    void readOneTableTenTimesASecond() {
        follow(OLD, OTHER);
        temperatures.read(OLD, 100);
        temperatures.pass(10, 60);
    }

    @Test
    void aTableThatIsNoLongerReadCoolsByHalves() {
        for (int second = 0; second < 2_000; second++) {
            temperatures.read(OLD, 10);
            temperatures.pass(1, 60);
        }
        IntStream.range(0, 120).forEach(second -> temperatures.pass(1, 60));

        assertThat(rateOf(OLD)).isCloseTo(2.5, within(0.01));
    }

    @Test
    void aFlushStartsAsHotAsTheHottest() {
        Table flush = table("flush", 0, 50, 0, 99, false);

        follow(flush, OLD, OTHER);

        assertThat(rateOf(flush)).isCloseTo(5, within(1e-9));
    }

    @Test
    void heatFollowsAMoveAMergeAndARestart() {
        Table moved = table("moved", 5, 100, 0, 9, true);
        follow(moved, OTHER);
        assertThat(rateOf(moved)).isCloseTo(10, within(1e-9));

        Table left = table("left", 6, 25, 0, 3, true);
        Table right = table("right", 6, 75, 4, 9, true);
        Temperatures restarted = new Temperatures(temperatures.heats());
        restarted.follow("values", new Levels(List.of(OTHER, left, right)));

        assertThat(Stream.of(OTHER, left, right)
                        .map(table ->
                                Math.round(10 * restarted.heats().get(table).readsPerSecond())))
                .containsExactly(0L, 25L, 75L);
    }

    @Test
    void aReadIsCountedForTheTableWhereItsSearchEnded() {
        Table flush = table("flush", 0, 50, 0, 25, false);
        Levels levels = new Levels(List.of(flush, OLD, OTHER));

        assertThat(levels.holder(key(5), 1)).contains(flush);
        assertThat(levels.holder(key(22), 2)).contains(OTHER);
        assertThat(levels.holder(key(28), 1)).contains(OTHER);
    }

    static Table table(String name, int level, long bytes, int first, int last, boolean slow) {
        return new Table("values", name, level, bytes, key(first), key(last), slow);
    }

    private static Bytes key(int number) {
        return Bytes.wrap(ByteBuffer.allocate(Integer.BYTES).putInt(number).array());
    }

    private void follow(Table... tables) {
        temperatures.follow("values", new Levels(List.of(tables)));
    }

    private double rateOf(Table table) {
        return temperatures.heats().get(table).readsPerSecond();
    }
}
