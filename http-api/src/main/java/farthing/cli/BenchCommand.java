package farthing.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.actors.tls.Authorities;
import farthing.bench.Access;
import farthing.bench.Bench;
import farthing.bench.Endpoint;
import farthing.bench.Load;
import farthing.json.Json;
import farthing.protocols.directory.Bucket;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Loads a bucket from one or more sites, and reports latency and metered cost. */
@Command(
        name = "bench",
        description = "Load a bucket from one or more sites, and report latency and cost.",
        sortOptions = false,
        footer = {
            "%nThe run uses keys under a new prefix of its own, and deletes them at the end.",
            "Exits with 0, with 2 if any measured request failed, or with 1 if it could not run."
        })
final class BenchCommand implements Callable<Integer> {

    private static final int SOME_FAILED = 2;
    private static final Duration MAX_WIND_DOWN = Duration.ofSeconds(30);

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "BUCKET", description = "An existing bucket.")
    private String bucket;

    @Option(names = "--endpoint", paramLabel = "URL[=WEIGHT]", split = ",", description = LoadTargets.HELP)
    private List<String> endpoints = new ArrayList<>();

    @Mixin
    private LoadOptions options;

    @Option(names = "--history", paramLabel = "FILE", description = "Record every GET and PUT for 'farthing check'.")
    private @Nullable Path historyFile;

    @Option(names = "--ca", paramLabel = "FILE", description = AdminOptions.AUTHORITY_HELP)
    private @Nullable String authorityFile;

    @Option(names = "--json", description = "Print the report as JSON.")
    private boolean json;

    @Override
    public Integer call() throws InterruptedException {
        List<String> given = LoadTargets.orDefault(endpoints);
        Bucket.requireValidName(bucket);
        Load load = options.toLoad(bucket, given.size());
        Authorities authorities = AdminOptions.authorities(authorityFile);
        List<Endpoint> nodes = LoadTargets.reach(given, authorities);
        AdminClient admin = new AdminClient(nodes.get(0).url().toString(), authorities);
        Access access = LoadTargets.access(authorities);
        CountDownLatch reported = new CountDownLatch(1);
        try (Writer history = openHistory()) {
            Bench bench = new Bench(load, nodes, access, () -> admin.get("bill"), history);
            Runtime.getRuntime().addShutdownHook(new Thread(() -> windDown(bench, reported)));
            JsonNode report = run(bench);
            print(report);
            return report.path("failed").asLong() == 0 ? 0 : SOME_FAILED;
        } catch (IOException failure) {
            throw unwritable(failure);
        } catch (UncheckedIOException failure) {
            throw unwritable(requireNonNull(failure.getCause()));
        } finally {
            reported.countDown();
        }
    }

    private JsonNode run(Bench bench) throws InterruptedException {
        Waiter line = new Waiter(spec.commandLine().getErr(), AdminOptions.isTerminal());
        try {
            return bench.run(progress -> line.draw(Waiter.bar(progress.fraction()) + " " + progress.text()));
        } finally {
            line.draw("");
        }
    }

    private void print(JsonNode report) {
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(Json.pretty(report));
        } else {
            BenchReport.print(out, report);
        }
        out.flush();
    }

    /** After Ctrl-C the run still deletes its objects and reports, if that does not take too long. */
    private void windDown(Bench bench, CountDownLatch reported) {
        bench.interrupt();
        try {
            if (!reported.await(MAX_WIND_DOWN.toSeconds(), TimeUnit.SECONDS)) {
                spec.commandLine()
                        .getErr()
                        .println("farthing: interrupted; objects may remain under " + bench.prefix());
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private @Nullable Writer openHistory() throws IOException {
        if (historyFile != null && historyFile.toString().equals(UserFile.STANDARD_INPUT)) {
            throw new CommandException("--history needs a file, since the report goes to standard output");
        }
        return historyFile == null ? null : Files.newBufferedWriter(historyFile);
    }

    private CommandException unwritable(IOException failure) {
        return new CommandException("cannot write the history " + historyFile + ": " + UserFile.whyUnwritable(failure));
    }
}
