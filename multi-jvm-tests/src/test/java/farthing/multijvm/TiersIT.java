package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Testbed;
import farthing.multijvm.harness.TieredNode;
import farthing.multijvm.harness.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A node takes on two tiers, and is killed while its tables migrate. */
class TiersIT {
    @RegisterExtension
    final Testbed testbed = new Testbed();

    @Test
    void aTargetIsMetAndBilledAndKillsLoseNothing() throws IOException {
        Node node = testbed.cluster("{storageMemoryBytes: 16777216}").found("a").get(0);
        Client client = node.client();
        client.putBucket("data", "{}");
        Map<String, byte[]> values = Values.fill(client, "data", 500, 128 << 10);
        node.kill();
        TieredNode tiered = TieredNode.of(testbed, node);
        node.start().awaitReady();

        assertThat(tiered.set("{\"targetUsdPerGbMonth\": 0.6}").expect(400).text())
                .contains("from 0.045 to 0.528");
        for (double target : List.of(0.05, 0.5)) {
            tiered.set("{\"targetUsdPerGbMonth\": 0.2, \"migrationBytesPerSecond\": 1000000000}")
                    .expect(200);
            Await.until("the price is near 0.2", () -> Math.abs(tiered.price() - 0.2) < 0.03);
            long before = tiered.migratedBytes();
            tiered.set("{\"targetUsdPerGbMonth\": " + target + ", \"migrationBytesPerSecond\": 10000000}")
                    .expect(200);
            Await.until("tables migrate", () -> tiered.migratedBytes() > before);
            node.kill();
            node.start().awaitReady();
            Values.assertHolds(client, "data", values);
        }

        Jar.Result shown = Jar.light()
                .run(testbed.folder(), List.of("storage", "--target", "0.045", "--endpoint", client.toString()));
        assertThat(shown.output()).contains(tiered.slow().toString(), "with a target of $0.045");
        Await.untilAsserted("the bill has the slow tier's price", () -> {
            JsonNode line = client.admin("bill").path("buckets").path("data");
            assertThat(line.path("storageUsdPerMonth").asDouble()
                            / line.path("storedBytes").asDouble()
                            * 1e9)
                    .isBetween(0.044, 0.055);
        });

        node.kill();
        Files.move(tiered.slow(), tiered.fast().resolve("unmounted"));
        assertThat(Jar.light().run(testbed.folder(), node.arguments()).errors())
                .hasLineCount(1)
                .contains(tiered.slow().toString(), "is missing");
    }
}
