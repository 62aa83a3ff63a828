package farthing.actors.provision;

import farthing.protocols.node.Address;
import farthing.protocols.node.NodeId;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the config file's commands, without a shell. A launch command may end at once, or be the node itself. */
public final class CommandProvisioner implements Provisioner {
    private static final Logger LOG = LoggerFactory.getLogger(CommandProvisioner.class);
    private static final Pattern PLACEHOLDER = Pattern.compile(
            LaunchCommands.PLACEHOLDERS.stream().map(Pattern::quote).collect(Collectors.joining("|")));
    private static final int STOP_ATTEMPTS = 4;
    private static final long EXIT_SECONDS = 3;

    private final LaunchCommands commands;
    private final String site;
    private final Map<NodeId, CompletableFuture<Process>> launched = new ConcurrentHashMap<>();
    private final Map<NodeId, CompletableFuture<?>> stopping = new ConcurrentHashMap<>();

    /** One thread for each command under way; the coordinator bounds those. */
    private final Executor threads = task -> {
        Thread thread = new Thread(task, "farthing-provisioner");
        thread.setDaemon(true);
        thread.start();
    };

    public CommandProvisioner(LaunchCommands commands, String site) {
        this.commands = commands;
        this.site = site;
    }

    @Override
    public Duration patience() {
        return commands.patience();
    }

    @Override
    public CompletionStage<?> launch(NodeId node, List<Address> seeds) {
        CompletableFuture<Process> started =
                CompletableFuture.supplyAsync(() -> start(commands.launch(), node, seeds), threads);
        launched.put(node, started);
        return started.thenCompose(Process::onExit).thenAccept(ended -> {
            if (ended.exitValue() != 0) {
                throw new IllegalStateException("the launch command ended with status " + ended.exitValue());
            }
        });
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A stop logs its own failure.
    public void stop(NodeId node) {
        CompletableFuture<Process> started = launched.remove(node);
        CompletableFuture<?> stopped = CompletableFuture.runAsync(
                () -> {
                    if (started != null) {
                        started.thenAccept(CommandProvisioner::end)
                                .exceptionally(neverStarted -> null)
                                .join();
                    }
                    if (!commands.stop().isEmpty()) {
                        runStopCommand(node);
                    }
                },
                threads);
        CompletableFuture<?> all = stopping.merge(node, stopped, CompletableFuture::allOf);
        all.whenComplete((done, failure) -> stopping.remove(node, all));
    }

    @Override
    public CompletionStage<?> idle() {
        return CompletableFuture.allOf(stopping.values().toArray(CompletableFuture<?>[]::new));
    }

    private void runStopCommand(NodeId node) {
        String reason = "";
        for (int attempt = 0; attempt < STOP_ATTEMPTS; attempt++) {
            try {
                TimeUnit.SECONDS.sleep((1L << attempt) - 1);
                Process process = start(commands.stop(), node, List.of());
                boolean ended = process.waitFor(commands.patience().toMillis(), TimeUnit.MILLISECONDS);
                if (ended && process.exitValue() == 0) {
                    return;
                }
                reason = ended ? "it ended with status " + process.exitValue() : "it did not end in time";
                end(process);
            } catch (IllegalStateException unrunnable) {
                reason = String.valueOf(unrunnable.getMessage());
            } catch (InterruptedException exiting) {
                Thread.currentThread().interrupt();
                return;
            }
        }
        LOG.warn("The stop command failed for cache node {}, which may still be running: {}", node, reason);
    }

    private Process start(List<String> template, NodeId node, List<Address> seeds) {
        Map<String, String> values = Map.of(
                "{id}", node.toString(),
                "{site}", site,
                "{seeds}", seeds.stream().map(Address::toString).collect(Collectors.joining(",")),
                "{java}",
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "{jar}", System.getProperty("java.class.path"));
        ProcessBuilder builder = new ProcessBuilder(template.stream()
                        .map(argument -> PLACEHOLDER
                                .matcher(argument)
                                .replaceAll(found -> Matcher.quoteReplacement(values.getOrDefault(found.group(), ""))))
                        .toList())
                .redirectOutput(ProcessBuilder.Redirect.INHERIT)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().keySet().removeIf(name -> name.startsWith("FARTHING_ROOT_"));
        try {
            Process process = builder.start();
            process.getOutputStream().close();
            return process;
        } catch (IOException unrunnable) {
            throw new IllegalStateException(unrunnable.getMessage(), unrunnable);
        }
    }

    /** With all that it has started. */
    private static void end(Process process) {
        List<ProcessHandle> family = Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .toList();
        family.forEach(ProcessHandle::destroy);
        CompletableFuture.allOf(family.stream().map(ProcessHandle::onExit).toArray(CompletableFuture<?>[]::new))
                .completeOnTimeout(null, EXIT_SECONDS, TimeUnit.SECONDS)
                .join();
        family.forEach(ProcessHandle::destroyForcibly);
    }
}
