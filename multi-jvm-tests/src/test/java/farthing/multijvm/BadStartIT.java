package farthing.multijvm;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.Cluster;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Jar;
import farthing.multijvm.harness.Node;
import farthing.multijvm.harness.Ports;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A node that cannot start says why in one line, and disturbs no other. */
@SecondLane
class BadStartIT {
    @RegisterExtension
    static final Testbed testbed = new Testbed();

    private static Cluster cluster;
    private static Node running;

    @BeforeAll
    static void found() {
        cluster = testbed.cluster("{}");
        running = cluster.found("a").get(0);
    }

    @AfterEach
    void theRunningNodeIsUndisturbed() {
        assertThat(running.client().nodes()).hasSize(1);
    }

    @Test
    void aPortInUse() {
        String http = "127.0.0.1:" + running.client().port();
        assertRefused(nodeWith("--http", http), "cannot listen on " + http);
        assertRefused(nodeWith("--bind", running.address()), "cannot listen on " + running.address());
        assertRefused(List.of("dev", "--port", "" + running.client().port()), "cannot listen on " + http);
    }

    @Test
    void aDataFolderInUse() {
        assertRefused(nodeWith("--data", running.data().toString()), "in use by another process");
    }

    @Test
    void aDataFolderOfANewerFormat() {
        Path format = Disk.write(testbed.folder().resolve("newer").resolve("FORMAT"), "999\n");
        assertRefused(nodeWith("--data", format.getParent().toString()), "has format 999");
        assertThat(format).hasContent("999");
    }

    @Test
    void anAddressBeyondLoopback() {
        assertRefused(nodeWith("--http", "0.0.0.0:" + Ports.take(1)), "not a loopback address");
    }

    @Test
    void anUnknownSite() {
        assertRefused(nodeWith("--site", "atlantis"), "atlantis");
    }

    private static List<String> nodeWith(String flag, String value) {
        List<String> arguments = new ArrayList<>(cluster.add("a").arguments());
        arguments.set(arguments.indexOf(flag) + 1, value);
        return arguments;
    }

    private static void assertRefused(List<String> arguments, String cause) {
        Jar.Result result = Jar.light().run(testbed.folder(), arguments);
        assertThat(result.errors()).hasLineCount(1).startsWith("farthing: ").contains(cause);
        assertThat(result.errors()).doesNotContain("Exception");
        assertThat(result.output()).isEmpty();
        assertThat(result.exitCode()).isNotZero();
    }
}
