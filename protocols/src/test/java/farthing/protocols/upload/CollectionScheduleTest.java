package farthing.protocols.upload;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.node.NodeId;
import farthing.protocols.proxy.Listed;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CollectionScheduleTest {
    private long now;
    private int passes;

    @Test
    void idleListingsDoNotGrowWithTheNumberOfBuckets() {
        assertThat(passesInAnHour(10)).isBetween(580, 600);
        assertThat(passesInAnHour(100)).isBetween(700, 1_100);
        assertThat(passesInAnHour(1_000)).isBetween(700, 1_100);
    }

    private int passesInAnHour(int count) {
        UploadTimes times = new UploadTimes(Duration.ofMinutes(1), Duration.ofHours(1), Duration.ofDays(1));
        CollectionSchedule schedule =
                new CollectionSchedule(new Surroundings(new NodeId(1), times, () -> now, new SplittableRandom(1)));
        List<BucketRegisters> buckets =
                Stream.generate(this::emptyBucket).limit(count).toList();
        for (int hour = 0; hour < 4; hour++) {
            passes = 0;
            for (int tick = 0; tick < 120; tick++) {
                now += 30_000;
                schedule.tick(buckets);
            }
        }
        return passes;
    }

    private BucketRegisters emptyBucket() {
        return (BucketRegisters) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {BucketRegisters.class},
                (self, method, arguments) -> switch (method.getName()) {
                    case "hashCode" -> System.identityHashCode(self);
                    case "equals" -> self == arguments[0];
                    case "scan" -> {
                        passes += arguments[0].equals(Space.WORK.all()) ? 1 : 0;
                        yield Task.done(true);
                    }
                    case "list" -> Task.done(new Listed(new TreeMap<>(), null));
                    default -> throw new AssertionError(method);
                });
    }
}
