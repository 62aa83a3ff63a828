package farthing.protocols.popularity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.StorageException;
import farthing.protocols.policy.EventualSettings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PopularityMonitorTest {
    private static final List<EventualSettings.Attribute> WATCHED =
            List.of(new EventualSettings.Attribute("topic", 80, 3), new EventualSettings.Attribute("user", 800, 1));

    private PopularityMonitor monitor = new PopularityMonitor();
    private LabelSet popular = LabelSet.EMPTY;

    @Test
    void anObjectHasALabelForEachValueOfEachWatchedAttribute() {
        assertThat(Label.of(
                        WATCHED,
                        Map.of(
                                "x-amz-meta-topic",
                                " tennis, a=b ,,tennis," + "x".repeat(257),
                                "x-amz-meta-other",
                                "y",
                                "user",
                                "z")))
                .containsExactly(label("topic=tennis"), label("topic=a=b"));
        assertThat(label("topic=a=b").value()).isEqualTo("a=b");
    }

    @Test
    void eachAttributeHasItsOwnWindowAndThreshold() {
        read("user=ann", 1, 0);
        read("topic=tennis", 2, 0);
        assertThat(review(1)).containsExactly("ann");
        read("topic=tennis", 1, 40);
        assertThat(review(41)).containsExactly("tennis", "ann");
        assertThat(review(69)).containsExactly("tennis", "ann");
        assertThat(review(81)).containsExactly("ann");
        assertThat(review(801)).isEmpty();
    }

    @Test
    void readsThatAreFurtherApartThanTheWindowNeverAddUp() {
        for (int second = 0; second < 1_000; second += 50) {
            read("topic=golf", 1, second);
            assertThat(review(second)).isEmpty();
        }
    }

    @Test
    void aSuccessorKeepsTheSetUntilItHasSeenAWholeWindow() {
        read("topic=golf", 3, 0);
        read("topic=tennis", 3, 0);
        review(1);
        monitor = new PopularityMonitor();

        assertThat(review(20)).containsExactly("golf", "tennis");
        read("topic=tennis", 3, 60);
        assertThat(review(101)).containsExactly("tennis");
    }

    @Test
    void aProposalIsRepeatedUntilItIsTakenUp() {
        read("topic=golf", 3, 0);

        assertThat(monitor.review(1, WATCHED, popular, 1_000, 1_000, 1_000).added())
                .hasSize(1);
        assertThat(review(2)).containsExactly("golf");
    }

    @Test
    void withoutRoomTheMostReadStayAndChangesComeInPortions() {
        IntStream.range(10, 20).forEach(reads -> read("user=" + reads, reads, 0));
        int each = label("user=10").footprint();
        for (int round = 0; round < 2; round++) {
            Turnover turnover = monitor.review(1, WATCHED, popular, 4 * each, 2 * each, 1_000);
            assertThat(turnover.added()).hasSize(2);
            popular = popular.with(turnover);
        }
        read("user=99", 99, 2);

        assertThat(popular.with(monitor.review(1, WATCHED, popular, 4 * each, 2 * each, 3_000))
                        .toList())
                .extracting(Label::value)
                .containsExactly("17", "18", "19", "99");
    }

    @Test
    void theValuesOfAnAttributeThatIsNoLongerWatchedGoAtOnce() {
        read("user=ann", 1, 0);
        review(1);

        assertThat(monitor.review(1, WATCHED.subList(0, 1), popular, 1_000, 1_000, 2_000)
                        .removed())
                .containsExactly(label("user=ann"));
    }

    @Test
    void aMillionValuesAreCountedAndFurtherOnesDisplaceOnlyTheLeastRead() {
        WindowCounters counters = new WindowCounters();
        long[] hashes = new SplittableRandom(1).longs(1_000_000).toArray();
        Arrays.stream(hashes).forEach(hash -> counters.add(hash, 2, 60_000, 0));
        assertThat(Arrays.stream(hashes)
                        .filter(hash -> counters.count(hash, 60_000, 1) == 2)
                        .count())
                .isGreaterThan(999_900);

        new SplittableRandom(2).longs(1_000_000).forEach(hash -> counters.add(hash, 1, 60_000, 0));
        assertThat(Arrays.stream(hashes)
                        .filter(hash -> counters.count(hash, 60_000, 1) == 2)
                        .count())
                .isGreaterThan(990_000);
    }

    @Test
    void aSetFollowsItsTurnoversThroughCompression() {
        Random random = new Random(1);
        Set<Label> model = new TreeSet<>();
        for (int round = 0; round < 200; round++) {
            Map<Boolean, List<Label>> drawn = random.ints(20, 0, 150)
                    .distinct()
                    .mapToObj(number -> label("k=é" + number))
                    .collect(Collectors.partitioningBy(label -> random.nextBoolean()));
            model.addAll(drawn.get(true));
            drawn.get(false).forEach(model::remove);
            popular = popular.with(Turnover.expand(new Turnover(drawn.get(true), drawn.get(false)).compress()));
            assertThat(popular.toList()).containsExactlyElementsOf(model);
        }
        Bytes whole = new Edition(1, popular).compress();

        assertThat((long) whole.size()).isLessThan(popular.footprint() / 3);
        assertThatThrownBy(() -> Turnover.expand(Bytes.wrap(Arrays.copyOf(whole.array(), whole.size() / 2))))
                .isInstanceOf(StorageException.class);
    }

    private void read(String text, int reads, int second) {
        monitor.read(1, WATCHED, label(text), reads, second * 1_000L);
    }

    private List<String> review(int second) {
        popular = popular.with(monitor.review(1, WATCHED, popular, 1_000, 1_000, second * 1_000L));
        return popular.toList().stream().map(Label::value).toList();
    }

    private static Label label(String text) {
        return new Label(Bytes.utf8(text));
    }
}
