package farthing.multijvm.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Documents;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Testbed;
import java.io.IOException;
import java.time.Duration;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One run of {@code tune train} on five node processes. Its measurements stay in the test's folder. */
class OracleBenchmark {
    private static final String SITES = "a b c d e";
    private static final double MAX_MEAN_LOSS = 0.05;

    @RegisterExtension
    final Testbed bed = new Testbed();

    @Test
    void throughputLostOnHeldOutWorkloads() throws IOException {
        Cluster cluster = bed.cluster("{}").withTopology(Documents.topology(SITES, 1));
        cluster.found(SITES);
        String endpoints = cluster.clients().stream().map(Client::toString).collect(Collectors.joining(","));

        System.out.println(train("--endpoint " + endpoints + " --sizes 1kB,64kB --clients 10,40 --warm-up 25 --seconds "
                + System.getProperty("seconds", "2") + " --save measurements.json"));

        for (Client client : cluster.clients()) {
            assertThat(client.admin("tuner").path("oracle").asText()).isEqualTo("learned");
            assertThat(client.admin("buckets").path("buckets")).isEmpty();
        }
        String again = "--from measurements.json --no-install --json";
        System.out.println("Boosted: "
                + new ObjectMapper().readTree(train(again + " --boost")).path("heldOut"));
        assertThat(new ObjectMapper().readTree(train(again)).path("heldOut"))
                .hasSize(2)
                .allSatisfy(
                        score -> assertThat(score.path("meanLoss").asDouble()).isLessThanOrEqualTo(MAX_MEAN_LOSS));
    }

    private String train(String flags) {
        Jar.Result result =
                Jar.light().run(bed.folder(), Documents.names("tune train " + flags), Duration.ofMinutes(30));
        assertThat(result.errors()).isEmpty();
        assertThat(result.exitCode()).isZero();
        return result.output();
    }
}
