package farthing.protocols.upload;

import farthing.protocols.proxy.Outcome;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Runs the collectors and audits of the buckets that this node looks after, a few at a time. */
public final class CollectionSchedule {
    private static final int MAX_RUNNING = 16;

    /** Buckets without work share this many looks in a lease time, so that idle traffic does not grow with their number. */
    private static final int QUIET_PASSES = 16;

    /** A bucket that has had work is likely to have more, and keeps its pace for this many passes. */
    private static final int ALERT_PASSES = 60;

    /** Runs a bucket's collector, and says when to run it again. */
    private final class Passes {
        private final Collector collector;
        private int alert;

        Passes(Collector collector) {
            this.collector = collector;
        }

        Task<Long> next() {
            return collector.pass().map(count -> {
                alert = collector.isWatching() ? ALERT_PASSES : Math.max(0, alert - 1);
                if (alert > 0) {
                    return collector.isWatching() ? leaseMillis() / 2 : leaseMillis();
                }
                // At random, or buckets made together would all fall due together.
                long spread = 2 * leaseMillis() * Math.max(0, jobs.size() - QUIET_PASSES) / QUIET_PASSES;
                return leaseMillis() + (spread == 0 ? 0 : Math.floorMod(surroundings.uniqueNumber(), spread));
            });
        }
    }

    /** Something that is done again and again for a bucket. Each run gives the pause before the next. */
    private final class Job {
        private final Supplier<Task<Long>> work;
        private long dueAt = surroundings.now() + leaseMillis() / 2;

        Job(Supplier<Task<Long>> work) {
            this.work = work;
        }

        void start() {
            dueAt = Long.MAX_VALUE;
            running++;
            work.get().start(outcome -> {
                running--;
                dueAt = surroundings.now()
                        + (outcome instanceof Outcome.Done<Long> pause ? pause.value() : leaseMillis() / 2);
                startDueJobs();
            });
        }
    }

    private final Surroundings surroundings;
    private final Deque<Job> due = new ArrayDeque<>();
    private Map<BucketRegisters, List<Job>> jobs = Map.of();
    private int running;
    private boolean starting;

    public CollectionSchedule(Surroundings surroundings) {
        this.surroundings = surroundings;
    }

    /** To be called about once a second. */
    public void tick(List<? extends BucketRegisters> buckets) {
        Map<BucketRegisters, List<Job>> next = new LinkedHashMap<>();
        buckets.forEach(bucket -> next.put(bucket, jobs.containsKey(bucket) ? jobs.get(bucket) : jobsFor(bucket)));
        jobs = next;
        due.clear();
        jobs.values().stream()
                .flatMap(List::stream)
                .filter(job -> job.dueAt <= surroundings.now())
                .sorted(Comparator.comparingLong(job -> job.dueAt))
                .forEach(due::add);
        startDueJobs();
    }

    /** A job that fails at once returns to this loop, or thousands of them would overflow the stack. */
    private void startDueJobs() {
        if (starting) {
            return;
        }
        starting = true;
        while (running < MAX_RUNNING && !due.isEmpty()) {
            due.remove().start();
        }
        starting = false;
    }

    private List<Job> jobsFor(BucketRegisters bucket) {
        Passes passes = new Passes(new Collector(bucket, surroundings));
        Audit audit = new Audit(bucket);
        return List.of(
                new Job(passes::next),
                new Job(() -> audit.step()
                        .map(ended -> ended ? surroundings.times.auditInterval().toMillis() : 0)));
    }

    private long leaseMillis() {
        return surroundings.times.lease().toMillis();
    }
}
