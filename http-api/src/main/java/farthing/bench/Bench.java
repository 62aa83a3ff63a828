package farthing.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.history.Operation.Kind;
import java.io.Writer;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run: preload, warm-up, the measured phase between two readings of the bill, and the clean-up. */
public final class Bench {
    private static final long WATCH_MILLIS = 100;

    /** Copies outside the quorum, and the messages that settle a write, follow its answer by up to a round trip. */
    private static final long SETTLE_MILLIS = 500;

    private static final double MAX_LATE_SHARE = 0.01;
    private static final double MAX_FOREIGN_SHARE = 0.01;

    /** How far a phase has come, from 0 to 1. */
    public record Progress(double fraction, String text) {}

    private final Load load;
    private final List<Endpoint> endpoints;
    private final List<Client> clients;
    private final Supplier<JsonNode> bill;
    private final Keyspace keyspace;
    private final List<String> notes = new ArrayList<>();

    /** It never comes from the seed, so no run meets another's objects or a user's. */
    private final String prefix = "bench-" + HexFormat.of().toHexDigits(new SecureRandom().nextLong(), 12) + "/";

    private volatile Supplier<Progress> progress = () -> new Progress(0, "Starting");
    private volatile boolean interrupted;

    /** The bill's supplier may throw, and then the report has a note instead of a cost. */
    public Bench(
            Load load, List<Endpoint> endpoints, Access access, Supplier<JsonNode> bill, @Nullable Writer history) {
        Values values = new Values(load.objectBytes(), load.seed());
        this.load = load;
        this.endpoints = List.copyOf(endpoints);
        this.clients = endpoints.stream()
                .map(endpoint -> new Client(endpoint, access, values))
                .toList();
        this.bill = bill;
        this.keyspace = new Keyspace(load.bucket(), prefix, history == null ? null : new HistoryFile(history));
    }

    /** What all of the run's keys start with. */
    public String prefix() {
        return prefix;
    }

    /** Ends the run early, from any thread. It still cleans up and reports. */
    public void interrupt() {
        interrupted = true;
    }

    /** Returns the report. The observer is called from another thread, and never after the return. */
    @SuppressWarnings("FutureReturnValueIgnored") // The watch ends with its executor.
    public ObjectNode run(Consumer<Progress> observer) throws InterruptedException {
        ScheduledExecutorService watch = Executors.newScheduledThreadPool(2);
        watch.scheduleWithFixedDelay(
                () -> clients.forEach(client -> client.cutOverdue(load.timeout())),
                0,
                WATCH_MILLIS,
                TimeUnit.MILLISECONDS);
        watch.scheduleWithFixedDelay(() -> observer.accept(progress.get()), 0, 2 * WATCH_MILLIS, TimeUnit.MILLISECONDS);
        try {
            ObjectNode report;
            try {
                prepare();
                report = measure();
            } finally {
                cleanUp();
            }
            report.set("notes", Json.array(notes));
            return report;
        } finally {
            watch.shutdown();
            clients.forEach(Client::close);
            watch.awaitTermination(1, TimeUnit.SECONDS);
        }
    }

    private void prepare() throws InterruptedException {
        for (Client client : clients) {
            if (client.send(Kind.GET, "/" + load.bucket() + "/" + prefix + "absent", 0)
                    instanceof Result.Failed failed) {
                throw new InvalidInputException(
                        "cannot read bucket " + load.bucket() + " at " + client.site() + ": " + failed.describe());
            }
        }
        if (load.preload()) {
            sweep("Preloading", Sweep.preloading(load.keys()), this::isStopped).ifPresent(failed -> {
                throw new InvalidInputException("the preload failed: " + failed.describe() + leftOverHint());
            });
        }
    }

    private ObjectNode measure() throws InterruptedException {
        Loops loops = new Loops(load, endpoints, clients, keyspace, this::isStopped);
        if (!load.warmUp().isZero()) {
            timed("Warming up", loops, load.warmUp(), new Tally(endpoints));
        }
        BillReading before = readBill();
        Tally tally = new Tally(endpoints);
        double seconds = timed("Measuring", loops, load.duration(), tally).toNanos() / 1e9;
        BillReading after = before == null ? null : readBill();

        double rate = seconds == 0 ? 0 : (tally.requests() - tally.failed()) / seconds;
        ObjectNode report =
                Json.object().put("bucket", load.bucket()).put("prefix", prefix).put("seed", load.seed());
        describeLoop(report, tally);
        report.put("seconds", seconds)
                .put("requests", tally.requests())
                .put("failed", tally.failed())
                .put("requestsPerSecond", rate);
        tally.writeTo(report);
        report.path("sites").properties().stream()
                .filter(site -> site.getValue().isEmpty())
                .forEach(site ->
                        notes.add("No request went to " + site.getKey() + ": its share is too small for this run."));
        if (before != null && after != null) {
            ObjectNode cost = after.costSince(before, load.bucket(), rate);
            report.set("cost", cost);
            long metered = cost.path("requests").asLong();
            if (Math.abs(metered - tally.requests()) > MAX_FOREIGN_SHARE * tally.requests()) {
                notes.add("The meter counted " + metered + " requests to the bucket and this run made "
                        + tally.requests() + ", so the cost of a request may not be this load's.");
            }
        }
        if (isStopped()) {
            notes.add("The run ended early: "
                    + (interrupted ? "it was interrupted." : "its history is as large as check can read."));
        }
        return report;
    }

    private void describeLoop(ObjectNode report, Tally tally) {
        if (load.loop() instanceof Load.Open open) {
            boolean kept = tally.late() <= MAX_LATE_SHARE * tally.requests();
            report.put("loop", "open")
                    .put("rate", open.requestsPerSecond())
                    .put("keptRate", kept)
                    .put("late", tally.late());
            if (!kept) {
                notes.add(
                        "The rate was not kept: " + tally.late() + " of " + tally.requests()
                                + " requests were held up for over "
                                + Tally.LATE.toMillis() + " ms, one for "
                                + tally.longestDelay().toMillis()
                                + " ms. The latencies include that wait. The cluster or this machine is too slow, or --connections is too low.");
            }
        } else {
            report.put("loop", "closed").put("clients", ((Load.Closed) load.loop()).clients());
            notes.add(
                    "A closed loop sends less while the store is slow, so its percentiles understate what users at a steady rate"
                            + " would see. Use it for throughput, and --rate for latency.");
        }
    }

    private Duration timed(String name, Loops loops, Duration duration, Tally tally) throws InterruptedException {
        long start = System.nanoTime();
        progress = () -> new Progress(
                Math.min(1, (double) (System.nanoTime() - start) / duration.toNanos()),
                name + ": " + tally.requests() + " requests, " + tally.failed() + " failed");
        return isStopped() ? Duration.ZERO : loops.run(duration, tally);
    }

    private @Nullable BillReading readBill() throws InterruptedException {
        progress = () -> new Progress(1, "Reading the bill");
        Thread.sleep(SETTLE_MILLIS);
        try {
            return new BillReading(bill.get(), System.nanoTime());
        } catch (RuntimeException unreadable) {
            notes.add("The cost is left out, since the bill could not be read: " + unreadable.getMessage());
            return null;
        }
    }

    private void cleanUp() throws InterruptedException {
        if (load.keep()) {
            notes.add("The run's objects stay in the bucket, under " + prefix);
            return;
        }
        sweep("Deleting the run's objects", new Sweep(Kind.DELETE, keyspace.written()), () -> false)
                .ifPresent(failed -> notes.add("The clean-up failed: " + failed.describe() + leftOverHint()));
    }

    private Optional<Result.Failed> sweep(String name, Sweep sweep, BooleanSupplier stopped)
            throws InterruptedException {
        progress = () -> new Progress(sweep.fraction(), name);
        return sweep.run(endpoints, clients, keyspace, stopped);
    }

    private boolean isStopped() {
        return interrupted || keyspace.isHistoryFull();
    }

    private String leftOverHint() {
        return keyspace.written().isEmpty() ? "" : "; objects may remain under " + prefix;
    }
}
