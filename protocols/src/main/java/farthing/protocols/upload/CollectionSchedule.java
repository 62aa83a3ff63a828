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
        Collector collector = new Collector(bucket, surroundings);
        Audit audit = new Audit(bucket);
        return List.of(
                new Job(() ->
                        collector.pass().map(count -> collector.isWatching() ? leaseMillis() / 2 : leaseMillis())),
                new Job(() -> audit.step()
                        .map(ended -> ended ? surroundings.times.auditInterval().toMillis() : 0)));
    }

    private long leaseMillis() {
        return surroundings.times.lease().toMillis();
    }
}
