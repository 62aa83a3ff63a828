package farthing.multijvm.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What nine regions in one process cost to start, to keep, and to move a large bucket. */
class FootprintBenchmark {
    private static final int LARGE_VALUES = 600;
    private static final Duration IDLE = Duration.ofSeconds(20);

    @RegisterExtension
    final Testbed bed = new Testbed();

    @Test
    void startIdleAndLargeValues() {
        long start = System.nanoTime();
        Dev dev = bed.dev(Jar.plain(), 9).start();
        System.out.printf("ready in %.1f s%n", Load.secondsSince(start));
        Usage usage = new Usage(dev.program().handle());
        System.out.printf(
                "idle at once: %.1f%% of a core, %d MB%n", usage.percentOfACoreOver(IDLE), usage.residentMegabytes());

        dev.client(0).putBucket("large", Documents.cas("tokyo seoul frankfurt ireland virginia california oregon", 3));
        byte[] value = Values.of("large", 1 << 20);
        double put = Load.run(
                LARGE_VALUES,
                32,
                index ->
                        dev.client(index % 9).put("large", "key" + index, value).expect(200));
        double get = Load.run(
                LARGE_VALUES,
                32,
                index -> assertThat(dev.client((index + 4) % 9)
                                .get("large", "key" + index)
                                .body())
                        .isEqualTo(value));
        System.out.printf(
                "1 MiB values in CAS(7, 3): %.0f PUT/s, %.0f GET/s, peak %d MB%n",
                LARGE_VALUES / put, LARGE_VALUES / get, usage.peakMegabytes());
        Await.pause(IDLE);
        System.out.printf(
                "idle afterwards: %.1f%% of a core; on disk %.2f times the data%n",
                usage.percentOfACoreOver(IDLE), (double) Disk.bytesIn(dev.data()) / LARGE_VALUES / value.length);
    }

    @Test
    void moveManySmallObjects() {
        int objects = Integer.getInteger("objects", 100_000);
        // A heap too small for the bucket shows that a move does not hold it.
        Dev dev = bed.dev(Jar.plain().withFlags("-Xmx192m"), 9, "--no-delay").start();
        Usage usage = new Usage(dev.program().handle());
        dev.client(0).putBucket("small", Documents.abd("tokyo seoul mumbai"));
        Load.run(
                objects,
                32,
                index -> dev.client(index % 3)
                        .put("small", "key" + index, Values.of("key" + index, 1_024))
                        .expect(200));
        System.out.printf("%d objects stored: %d MB%n", objects, usage.residentMegabytes());

        String five = "frankfurt ireland virginia california oregon";
        for (String policy : List.of(Documents.cas(five, 3), Documents.abd(five, 2, 4), Documents.abd(five, 3, 3))) {
            long start = System.nanoTime();
            dev.client(0).putBucket("small", policy);
            JsonNode layout = dev.client(0).awaitSettled("small").get("layout");
            System.out.printf(
                    "moved in %.1f s, peak %d MB, to %s%n", Load.secondsSince(start), usage.peakMegabytes(), layout);
        }
        Load.run(
                objects,
                32,
                index -> assertThat(dev.client(3 + index % 3)
                                .get("small", "key" + index)
                                .body())
                        .isEqualTo(Values.of("key" + index, 1_024)));
    }
}
