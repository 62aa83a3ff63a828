package farthing.multijvm.clients;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Program;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An installed S3 client with a home folder of its own. It inherits no environment, so no proxy and no other keys. */
final class Tool {
    private final Path executable;
    private final Path home;

    /** Debian's, unless a property such as -Dtool.aws names another. */
    Tool(String name, Path folder) {
        executable = Path.of(System.getProperty("tool." + name, "/usr/bin/" + name));
        home = folder.resolve(name + "-home");
        assertThat(executable)
                .as("install %s as .ci/run does, or give its path as -Dtool.%s", name, name)
                .isExecutable();
    }

    Path home() {
        return home;
    }

    /** Runs it to a successful end, and returns all that it printed. */
    String run(Map<String, String> variables, List<String> arguments) {
        Map<String, String> environment = new HashMap<>(Map.of(
                "HOME", home.toString(),
                "PATH", "/usr/bin:/bin",
                "LC_ALL", "C.UTF-8",
                "AWS_ACCESS_KEY_ID", AccessKey.ROOT.id(),
                "AWS_SECRET_ACCESS_KEY", AccessKey.ROOT.secret(),
                "AWS_DEFAULT_REGION", "us-east-1",
                "AWS_EC2_METADATA_DISABLED", "true"));
        environment.putAll(variables);
        List<String> command = new ArrayList<>(List.of("env", "-i"));
        environment.forEach((name, value) -> command.add(name + "=" + value));
        command.add(executable.toString());
        command.addAll(arguments);
        Path output = Disk.write(home.resolve("output"), "");
        try (Program program = new Program(command, home, output, output)) {
            assertThat(program.awaitExit())
                    .as(() -> executable + " " + arguments + " printed:\n" + Disk.read(output))
                    .isZero();
        }
        return Disk.read(output);
    }
}
