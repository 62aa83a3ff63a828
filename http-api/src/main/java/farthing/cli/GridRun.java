package farthing.cli;

import farthing.bench.Access;
import farthing.bench.Comparison;
import farthing.bench.Endpoint;
import farthing.training.Measured;
import farthing.training.Measurements;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Measures a grid of workloads at every quorum. It removes its buckets however it ends, Ctrl-C included. */
final class GridRun {
    private static final Duration MAX_WIND_DOWN = Duration.ofSeconds(60);
    private static final long SEED = 1;

    private final GridOptions grid;
    private final List<Endpoint> nodes;
    private final Access access;
    private final ScratchBuckets scratch;
    private final PrintWriter err;
    private final Waiter line;
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile boolean interrupted;

    GridRun(GridOptions grid, AdminClient admin, List<Endpoint> nodes, Access access, PrintWriter err) {
        this.grid = grid;
        this.nodes = nodes;
        this.access = access;
        this.scratch = new ScratchBuckets(admin);
        this.err = err;
        this.line = new Waiter(err, AdminOptions.isTerminal());
    }

    /** The observer is given all that has been measured, after each workload. */
    Measurements run(Consumer<Measurements> observer) {
        List<Comparison.Workload> workloads = new ArrayList<>(grid.workloads(nodes.size()));
        // A run that is cut short still has workloads of all kinds.
        Collections.shuffle(workloads, new Random(SEED));
        Runtime.getRuntime().addShutdownHook(new Thread(this::windDown));
        try {
            List<String> buckets = scratch.forEachQuorum(grid.sites().isEmpty() ? scratch.usualSites() : grid.sites());
            Comparison comparison = new Comparison(buckets, nodes, access, () -> interrupted);
            try {
                return measure(comparison, buckets.size(), workloads, observer);
            } finally {
                line.draw("Deleting the scratch buckets");
                comparison.cleanUp();
            }
        } catch (InterruptedException stopped) {
            throw new CommandException("interrupted");
        } finally {
            List<String> complaints = scratch.remove();
            line.draw("");
            complaints.forEach(complaint -> err.println("farthing: " + Table.printable(complaint)));
            ended.countDown();
        }
    }

    private Measurements measure(
            Comparison comparison, int replicas, List<Comparison.Workload> workloads, Consumer<Measurements> observer)
            throws InterruptedException {
        if (!grid.warmUp().isZero()) {
            line.draw("Warming up");
            for (Comparison.Workload workload : workloads) {
                comparison.warmUp(workload, grid.warmUp().dividedBy((long) replicas * workloads.size()));
            }
        }
        List<Measured> done = new ArrayList<>();
        for (Comparison.Workload workload : workloads) {
            Duration left = grid.each().multipliedBy((long) replicas * (workloads.size() - done.size()));
            line.draw(Waiter.bar((double) done.size() / workloads.size()) + " Workload " + (done.size() + 1) + " of "
                    + workloads.size() + ", about " + (left.toMinutes() + 1) + " min left");
            done.add(new Measured(
                    workload.writeShare(),
                    workload.objectBytes(),
                    workload.clients(),
                    comparison.measure(workload, grid.each())));
            observer.accept(new Measurements(replicas, done));
        }
        return new Measurements(replicas, done);
    }

    private void windDown() {
        interrupted = true;
        try {
            if (!ended.await(MAX_WIND_DOWN.toSeconds(), TimeUnit.SECONDS)) {
                err.println("farthing: interrupted; buckets named " + scratch.prefix() + "* may remain");
            }
        } catch (InterruptedException again) {
            Thread.currentThread().interrupt();
        }
    }
}
