package farthing.actors.provision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.node.Address;
import farthing.protocols.node.NodeId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandProvisionerTest {
    private static final NodeId NODE = new NodeId(0xab);
    private static final List<Address> SEEDS = List.of(new Address("127.0.0.1", 1), new Address("127.0.0.1", 2));

    @TempDir
    Path folder;

    @Test
    void placeholdersAreFilledAndNoShellReadsTheArguments() throws IOException {
        CommandProvisioner provisioner = provisioner(
                List.of("touch", folder + "/{site} {id};$(x) {seeds}"), List.of("touch", folder + "/stopped-{id}"));

        provisioner.launch(NODE, SEEDS).toCompletableFuture().join();
        provisioner.stop(NODE);
        provisioner.idle().toCompletableFuture().join();

        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files.map(file -> file.getFileName().toString()))
                    .containsExactlyInAnyOrder("a " + NODE + ";$(x) 127.0.0.1:1,127.0.0.1:2", "stopped-" + NODE);
        }
    }

    @Test
    void aFailedLaunchSaysWhy() {
        assertThatThrownBy(provisioner(List.of("false"), List.of())
                        .launch(NODE, SEEDS)
                        .toCompletableFuture()::join)
                .hasMessageContaining("status 1");
        assertThatThrownBy(provisioner(List.of(folder + "/absent"), List.of())
                        .launch(NODE, SEEDS)
                        .toCompletableFuture()::join)
                .hasMessageContaining("absent");
    }

    @Test
    void stoppingEndsALaunchThatHangs() {
        CommandProvisioner provisioner = provisioner(List.of("sleep", "60"), List.of());
        CompletionStage<?> launch = provisioner.launch(NODE, SEEDS);

        provisioner.stop(NODE);

        assertThatThrownBy(launch.toCompletableFuture()::join).hasMessageContaining("status 143");
    }

    private static CommandProvisioner provisioner(List<String> launch, List<String> stop) {
        return new CommandProvisioner(new LaunchCommands(launch, stop, Duration.ofSeconds(30)), "a");
    }
}
