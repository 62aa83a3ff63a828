package farthing.multijvm.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;

/** A cluster of one node with a fast and a slow tier, at the prices of Yoon's thesis. */
public record TieredNode(Node node, Path fast, Path slow) {
    public static final double FAST_USD = 0.528;
    public static final double SLOW_USD = 0.045;

    /** Gives the node its tiers, from its next start. */
    public static TieredNode of(Testbed testbed, Node node) {
        TieredNode tiered = new TieredNode(
                node, node.data().resolveSibling(node + ".fast"), node.data().resolveSibling(node + ".slow"));
        testbed.own(() -> {
            node.close();
            Stream.of(tiered.fast, tiered.slow).forEach(Disk::delete);
        });
        Stream.of(tiered.fast, tiered.slow)
                .forEach(folder -> assertThat(folder.toFile().mkdirs()).isTrue());
        node.withFlag("--tier=" + tiered.fast + "=" + FAST_USD).withFlag("--tier=" + tiered.slow + "=" + SLOW_USD);
        return tiered;
    }

    public Reply set(String settings) {
        return node.client().send("PUT", "/_/storage", settings);
    }

    /** From the files themselves. */
    public double price() {
        long fastBytes = Disk.bytesIn(fast);
        long slowBytes = Disk.bytesIn(slow);
        return (FAST_USD * fastBytes + SLOW_USD * slowBytes) / (fastBytes + slowBytes);
    }

    public long migratedBytes() {
        return node.client().admin("storage").path("migratedBytes").asLong();
    }
}
