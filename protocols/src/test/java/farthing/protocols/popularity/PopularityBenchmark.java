package farthing.protocols.popularity;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Bytes;
import farthing.protocols.policy.EventualSettings;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The heap that one site takes for a million distinct values, all of them popular, with nine sites' sets at their bound. */
class PopularityBenchmark {
    private static final int VALUES = 1_000_000;
    private static final List<EventualSettings.Attribute> WATCHED =
            List.of(new EventualSettings.Attribute("topic", 86_400, 1));

    @Test
    void aMillionValues() {
        long before = usedHeap();
        PopularityMonitor monitor = new PopularityMonitor();
        LabelSet popular = LabelSet.EMPTY;
        long nanos = 0;
        for (int value = 0; value < VALUES; value++) {
            Label label = new Label(Bytes.utf8("topic=some-value-" + value));
            nanos -= System.nanoTime();
            monitor.read(1, WATCHED, label, 1, value);
            nanos += System.nanoTime();
            if (value % 40_000 == 0) {
                popular = popular.with(monitor.review(
                        1,
                        WATCHED,
                        popular,
                        PopularityMonitor.MAX_POPULAR_BYTES,
                        PopularityMonitor.MAX_TURNOVER_BYTES,
                        value));
            }
        }
        Bytes sent = new Edition(1, popular).compress();
        List<Edition> others =
                Stream.generate(() -> Edition.expand(1, sent)).limit(8).toList();
        long used;
        try {
            used = usedHeap() - before;
        } finally {
            Reference.reachabilityFence(monitor);
        }

        System.out.printf(
                Locale.ROOT,
                "%.1f MB with %d popular values at each of %d sites; %d ns a read%n",
                used / 1e6,
                popular.size(),
                others.size() + 1,
                nanos / VALUES);
        assertThat(used).isLessThan(64_000_000);
    }

    private static long usedHeap() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
