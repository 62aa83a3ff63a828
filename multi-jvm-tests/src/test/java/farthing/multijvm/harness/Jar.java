package farthing.multijvm.harness;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/** A way to run the product's jar. */
public record Jar(Path file, List<String> jvmFlags, Map<String, String> environment) {
    private static final List<String> LIGHT_FLAGS =
            List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx384m", "-XX:-UsePerfData", "-Xshare:auto");

    /** What a finished command left. */
    public record Result(int exitCode, String output, String errors) {}

    public Jar(Path file, List<String> jvmFlags) {
        this(file, jvmFlags, Map.of());
    }

    /** As users run it, with no flags: the one for benchmarks. */
    public static Jar plain() {
        Path file = Path.of(requireNonNull(System.getProperty("farthing.jar"), "the property farthing.jar"));
        return new Jar(file.toAbsolutePath().normalize(), List.of());
    }

    /** With the flags that bin/farthing gives a node on Linux. */
    public static Jar asLaunched() {
        return plain().withFlags(
                        "@"
                                + plain().file()
                                        .resolve("../../../bin/node.options")
                                        .normalize(),
                        "-XX:+UseTransparentHugePages");
    }

    /** Starts fast and stays small, so that many nodes fit on two cores. */
    public static Jar light() {
        return ClassArchive.speedUp(new Jar(plain().file(), LIGHT_FLAGS));
    }

    public Jar withFlags(String... more) {
        return new Jar(file, Stream.concat(jvmFlags.stream(), Stream.of(more)).toList(), environment);
    }

    public Jar withEnvironment(Map<String, String> variables) {
        return new Jar(file, jvmFlags, variables);
    }

    /** Starts a command in the folder of its log. */
    public Program start(Path log, List<String> arguments) {
        return new Program(command(arguments), environment, log.getParent(), log, log);
    }

    /** Runs a command in a folder, to its end. */
    public Result run(Path folder, List<String> arguments) {
        return run(folder, arguments, Await.PATIENCE);
    }

    public Result run(Path folder, List<String> arguments, Duration patience) {
        Path output = folder.resolve(UUID.randomUUID() + ".out");
        Path errors = folder.resolve(UUID.randomUUID() + ".err");
        try (Program program = new Program(command(arguments), environment, folder, output, errors)) {
            return new Result(program.awaitExit(patience), Disk.read(output), Disk.read(errors));
        } finally {
            Disk.delete(output);
            Disk.delete(errors);
        }
    }

    private List<String> command(List<String> arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmFlags);
        command.addAll(List.of("-jar", file.toString()));
        command.addAll(arguments);
        return command;
    }
}
