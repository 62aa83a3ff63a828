package farthing.multijvm.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Testbed;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Plays each synthetic trace against {@code dev} in real time, and sets the meter beside {@code replay}. */
class ReplayBenchmark {
    private static final int SECONDS = Integer.getInteger("seconds", 90);
    private static final int OBJECTS = Integer.getInteger("objects", 1_500);
    private static final int THREADS = 128;
    private static final List<String> SITES =
            Documents.names("tokyo seoul mumbai frankfurt ireland virginia saopaulo california oregon");

    @RegisterExtension
    final Testbed testbed = new Testbed();

    @Test
    void theMeterAgreesWithTheReplay() throws Exception {
        Dev dev = testbed.dev(Jar.light(), SITES.size()).start();
        String policy =
                "{\"kind\": \"eventual\", \"tolerate\": 0, \"attributes\": [\"topic\", \"user\"], \"adaptSeconds\": 1, \"popularity\": {\"windowSeconds\": "
                        + SECONDS / 3 + "}}";
        Disk.write(testbed.folder().resolve("policy.json"), policy);
        SoftAssertions checks = new SoftAssertions();
        for (String sharing : List.of("public", "private")) {
            String trace =
                    replay("--synthetic " + sharing + " --objects " + OBJECTS + " --seconds " + SECONDS + " --print");
            Disk.write(testbed.folder().resolve("trace.csv"), trace);
            JsonNode replayed = new ObjectMapper()
                    .readTree(replay("trace.csv --policy policy.json --json"))
                    .at("/strategies/3");
            dev.client(0).putBucket(sharing, policy);

            double localShare = play(
                    dev,
                    sharing,
                    trace.lines().skip(2).map(line -> line.split(",", -1)).toList());

            JsonNode metered = dev.client(0).admin("bill").path("buckets").path(sharing);
            double usd = metered.path("networkUsd").asDouble()
                    + metered.path("storageUsdPerMonth").asDouble();
            double syncShare =
                    metered.at("/background/popularity/crossSiteBytes").asDouble()
                            / metered.path("crossSiteBytes").asDouble();
            System.out.printf(
                    Locale.ROOT,
                    "%s, %d requests%n  replayed %s%n  metered %s%n  replay is %+.1f%% from the meter; local GETs %.3f; sync %.2f%% of the bytes; cluster %s%n",
                    sharing,
                    metered.path("requests").asLong(),
                    replayed,
                    metered,
                    100 * (replayed.path("usd").asDouble() / usd - 1),
                    localShare,
                    100 * syncShare,
                    dev.client(0).admin("bill").path("cluster"));
            checks.assertThat(replayed.path("usd").asDouble()).isCloseTo(usd, withinPercentage(15));
            checks.assertThat(syncShare).isLessThan(0.02);
        }
        checks.assertAll();
    }

    /** Returns the share of GETs that took no round. A GET waits until its key's PUT has been answered. */
    private static double play(Dev dev, String bucket, List<String[]> rows) {
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        Map<String, CompletableFuture<?>> puts = new HashMap<>();
        List<CompletableFuture<Integer>> rounds = new ArrayList<>();
        long start = System.nanoTime();
        try {
            for (String[] row : rows) {
                Await.pause(Duration.ofNanos(start + Math.round(Double.parseDouble(row[0]) * 1e9) - System.nanoTime()));
                Client site = dev.client(SITES.indexOf(row[1]));
                if (row[2].equals("put")) {
                    Map<String, String> headers = Stream.of(row[5].split(";", -1))
                            .map(pair -> pair.split("=", 2))
                            .collect(Collectors.toMap(pair -> "x-amz-meta-" + pair[0], pair -> pair[1]));
                    puts.put(
                            row[3],
                            CompletableFuture.runAsync(
                                    () -> site.put(bucket, row[3], new byte[Integer.parseInt(row[4])], headers)
                                            .expect(200),
                                    threads));
                } else {
                    rounds.add(puts.get(row[3])
                            .thenApplyAsync(
                                    written ->
                                            site.get(bucket, row[3]).expect(200).rounds(),
                                    threads));
                }
            }
            puts.values().forEach(CompletableFuture::join);
            return rounds.stream().filter(get -> get.join() == 0).count() / (double) rounds.size();
        } finally {
            threads.shutdownNow();
        }
    }

    private String replay(String flags) {
        Jar.Result result = Jar.light().run(testbed.folder(), Documents.names("replay " + flags));
        assertThat(result.errors()).isEmpty();
        return result.output();
    }
}
