package farthing.multijvm.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Gives tests a folder and processes, ends those whatever happens, and shows their logs on failure. In a static field
 * it lasts for the class, and otherwise for one test. A test also fails if a node logs an error or a stack trace.
 */
public final class Testbed implements BeforeAllCallback, BeforeEachCallback, AfterEachCallback, AfterAllCallback {
    static final Path ROOT = Path.of("target", "multi-jvm").toAbsolutePath();
    private static final int SHOWN_LINES = 40;
    private static final Pattern UNEXPECTED = Pattern.compile("^\\s+at [\\w.$/]+\\(| ERROR |Exception in thread");

    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private final Map<Path, Integer> linesJudged = new HashMap<>();
    private Path folder = ROOT;
    private boolean shared;

    public Path folder() {
        return folder;
    }

    /** A cluster of light nodes, with the text of their config file. */
    public Cluster cluster(String config) {
        return own(new Cluster(folder, Jar.light(), config));
    }

    public Dev dev(Jar jar, int sites, String... flags) {
        return own(new Dev(folder, jar, sites, List.of(flags)));
    }

    /** A light dev process on some sites a few milliseconds apart, with the text of its file config.json. */
    public Dev dev(String sites, String config) {
        Path topology = Disk.write(folder.resolve("topology.json"), Documents.topology(sites, 4));
        Path tuning = Disk.write(folder.resolve("config.json"), config);
        return dev(
                Jar.light(),
                Documents.names(sites).size(),
                "--topology",
                topology.toString(),
                "--config",
                tuning.toString());
    }

    /** A running workload on fresh keys of some buckets, with two clients at each node. */
    public Workload workload(List<Client> nodes, String... buckets) {
        return own(new Workload(folder, nodes, List.of(buckets)));
    }

    public <T extends AutoCloseable> T own(T resource) {
        started.push(resource);
        return resource;
    }

    /** Judges what has been logged since the last call. */
    public void assertLogsAreClean() {
        List<String> complaints = new ArrayList<>();
        for (Path log : logs()) {
            List<String> lines = Disk.read(log).lines().toList();
            lines.stream()
                    .skip(linesJudged.getOrDefault(log, 0))
                    .filter(line -> UNEXPECTED.matcher(line).find())
                    .limit(3)
                    .forEach(line -> complaints.add(log + ": " + line));
            linesJudged.put(log, lines.size());
        }
        assertThat(complaints).as("errors and stack traces in the logs").isEmpty();
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        shared = true;
        begin(ROOT.resolve(context.getRequiredTestClass().getSimpleName()));
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        if (!shared) {
            begin(ROOT.resolve(context.getRequiredTestClass().getSimpleName())
                    .resolve(context.getRequiredTestMethod().getName()));
        }
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        finish(context, !shared);
    }

    @Override
    public void afterAll(ExtensionContext context) throws Exception {
        finish(context, true);
    }

    private void begin(Path own) {
        folder = own;
        Disk.delete(folder);
    }

    private void finish(ExtensionContext context, boolean last) throws Exception {
        try {
            if (context.getExecutionException().isPresent()) {
                logs().forEach(Testbed::show);
            }
            assertLogsAreClean();
        } finally {
            while (last && !started.isEmpty()) {
                started.pop().close();
            }
        }
    }

    private List<Path> logs() {
        File[] logs = folder.toFile().listFiles((parent, name) -> name.endsWith(".log"));
        return logs == null
                ? List.of()
                : Stream.of(logs).map(File::toPath).sorted().toList();
    }

    private static void show(Path log) {
        List<String> lines = Disk.read(log).lines().toList();
        System.out.println("--- " + log);
        lines.stream().skip(Math.max(0, lines.size() - SHOWN_LINES)).forEach(System.out::println);
    }
}
