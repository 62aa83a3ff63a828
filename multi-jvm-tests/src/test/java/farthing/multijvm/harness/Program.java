package farthing.multijvm.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** One child process. It is killed when it is closed, or at the latest when this JVM exits. */
public final class Program implements AutoCloseable {
    private static final Set<Process> RUNNING = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> RUNNING.forEach(Process::destroyForcibly)));
    }

    private final Process process;

    /** Runs a command in a folder, appending its two outputs to files, which may be the same. */
    public Program(List<String> command, Path folder, Path output, Path errors) {
        this(command, Map.of(), folder, output, errors);
    }

    /** It inherits none of Farthing's variables, which would change what a test means. */
    public Program(List<String> command, Map<String, String> environment, Path folder, Path output, Path errors) {
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().keySet().removeIf(name -> name.startsWith("FARTHING_"));
        builder.environment().putAll(environment);
        try {
            Files.createDirectories(folder);
            process = builder.directory(folder.toFile())
                    .redirectOutput(Redirect.appendTo(output.toFile()))
                    .redirectError(Redirect.appendTo(errors.toFile()))
                    .start();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        RUNNING.add(process);
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** Sends a signal such as TERM, STOP or CONT. */
    public void signal(String name) {
        try {
            Process kill = new ProcessBuilder("sh", "-c", "kill -s " + name + " " + process.pid()).start();
            assertThat(kill.onExit().join().exitValue()).as("sending %s", name).isZero();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public int awaitExit() {
        return awaitExit(Await.PATIENCE);
    }

    public int awaitExit(Duration patience) {
        process.onExit()
                .completeOnTimeout(process, patience.toSeconds(), TimeUnit.SECONDS)
                .join();
        assertThat(process.isAlive()).as("process %d still runs", process.pid()).isFalse();
        return process.exitValue();
    }

    /** As kill -9. */
    @Override
    public void close() {
        process.destroyForcibly();
        awaitExit();
        RUNNING.remove(process);
    }
}
