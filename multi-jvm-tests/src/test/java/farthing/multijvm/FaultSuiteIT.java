package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Reply;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.Values;
import farthing.multijvm.harness.Workload;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Rounds of random faults and moves under load. It runs one round, or as many as start within faultMinutes. */
class FaultSuiteIT {
    @RegisterExtension
    final Testbed testbed = new Testbed();

    private static final List<String> BUCKETS = List.of("left", "right");
    private static final String CONFIG =
            "{lostAfterSeconds: 4, repairDelaySeconds: 1, scrubIntervalSeconds: 20, moveBytesPerSecond: 100000}";

    @Test
    void historiesStayLinearizableAndTheClusterConverges() {
        long seed = Long.getLong("faultSeed", ThreadLocalRandom.current().nextLong(1_000_000_000));
        long minutes = Long.getLong("faultMinutes", 0);
        System.out.println("To replay this schedule: mvn verify -Dtest=None -Dit.test=FaultSuiteIT -DfaultSeed=" + seed
                + " -DfaultMinutes=" + minutes);
        Cluster cluster = testbed.cluster(CONFIG);
        Client first = cluster.found("a a b c d").get(0).client();
        Nemesis nemesis = new Nemesis(cluster, BUCKETS, new SplittableRandom(seed));
        Map<String, Map<String, byte[]>> ballast = new TreeMap<>();
        for (String bucket : BUCKETS) {
            first.putBucket(bucket, nemesis.randomPolicy(bucket));
            ballast.put(bucket, Values.fill(first, bucket, 40, 2_000));
        }

        long end = System.nanoTime() + Duration.ofMinutes(minutes).toNanos();
        int round = 0;
        do {
            System.out.println("Round " + ++round);
            // The first round is all of the short form, so its faults are brief.
            runRound(cluster, nemesis, round > 1, ballast);
        } while (System.nanoTime() - end < 0);
    }

    /** Each round has keys and a history of its own, so a long run needs no more memory or disk than a short one. */
    private void runRound(
            Cluster cluster, Nemesis nemesis, boolean mayHoldLong, Map<String, Map<String, byte[]>> ballast) {
        Workload workload = testbed.workload(cluster.clients(), BUCKETS.toArray(String[]::new));
        nemesis.inflictEachFault(mayHoldLong);

        cluster.awaitHealed(3);
        workload.awaitProgress(cluster.clients());
        workload.assertLinearizable(cluster.clients());
        assertThat(workload.failures())
                .as("failures that no fault excuses")
                .filteredOn(failure -> !Set.of(503, Reply.NO_ANSWER, Reply.NOT_CONNECTED)
                        .contains(failure.reply().status()))
                .isEmpty();

        Client client = cluster.node(0).client();
        ballast.forEach((bucket, values) -> {
            Values.assertHolds(client, bucket, values);
            assertThat(client.list(bucket))
                    .filteredOn(key -> key.startsWith("item-"))
                    .hasSameElementsAs(values.keySet());
            workload.keys().forEach(key -> client.delete(bucket, key).expect(204));
        });
        testbed.assertLogsAreClean();
        System.out.println("Linearizable and converged: " + workload.successes() + " requests succeeded, and "
                + workload.failures().size() + " met a fault");
    }
}
