package farthing.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.history.Operation.Kind;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Measures the same closed loop on several buckets. They take short turns, forwards and backwards, so that a machine
 * that speeds up or slows down favours none of them.
 */
public final class Comparison {
    private static final int TURNS = 4;
    private static final int KEYS = 128;
    private static final Duration TIMEOUT = Duration.ofSeconds(15);
    private static final long WATCH_MILLIS = 100;
    private static final double MAX_FAILED_SHARE = 0.01;
    private static final long SEED = 1;

    public record Workload(double writeShare, long objectBytes, int clients) {}

    private interface Job<T> {
        T run(List<Client> clients) throws InterruptedException;
    }

    private final List<String> buckets;
    private final List<Endpoint> endpoints;
    private final Access access;
    private final BooleanSupplier stopped;

    /** For each size of object, its keys in each bucket. */
    private final Map<Long, List<Keyspace>> keyspaces = new HashMap<>();

    public Comparison(List<String> buckets, List<Endpoint> endpoints, Access access, BooleanSupplier stopped) {
        this.buckets = List.copyOf(buckets);
        this.endpoints = List.copyOf(endpoints);
        this.access = access;
        this.stopped = stopped;
    }

    /** Sends the load to each bucket for a time, and ignores the results. */
    public void warmUp(Workload workload, Duration each) throws InterruptedException {
        withClients(workload.objectBytes(), clients -> {
            preload(workload.objectBytes(), clients);
            for (int bucket = 0; bucket < buckets.size(); bucket++) {
                turn(workload, bucket, clients, each, new Tally(endpoints));
            }
            return workload;
        });
    }

    /** Each bucket's requests a second. Throws if a bucket fails too many, or once it is stopped. */
    public List<Double> measure(Workload workload, Duration each) throws InterruptedException {
        return withClients(workload.objectBytes(), clients -> {
            preload(workload.objectBytes(), clients);
            Duration turn = each.dividedBy(TURNS);
            // Opening the connections is no bucket's cost.
            turn(workload, 0, clients, turn.dividedBy(2), new Tally(endpoints));
            List<Tally> tallies =
                    buckets.stream().map(bucket -> new Tally(endpoints)).toList();
            double[] seconds = new double[buckets.size()];
            for (int round = 0; round < TURNS; round++) {
                for (int step = 0; step < buckets.size(); step++) {
                    int bucket = round % 2 == 0 ? step : buckets.size() - 1 - step;
                    seconds[bucket] += turn(workload, bucket, clients, turn, tallies.get(bucket));
                }
            }
            return IntStream.range(0, buckets.size())
                    .mapToObj(bucket -> answered(buckets.get(bucket), tallies.get(bucket)) / seconds[bucket])
                    .toList();
        });
    }

    /** Deletes what it wrote, as far as the cluster lets it. */
    public void cleanUp() throws InterruptedException {
        withClients(Load.MIN_OBJECT_BYTES, clients -> {
            for (List<Keyspace> ofOneSize : keyspaces.values()) {
                for (Keyspace keyspace : ofOneSize) {
                    new Sweep(Kind.DELETE, keyspace.written()).run(endpoints, clients, keyspace, () -> false);
                }
            }
            return keyspaces;
        });
    }

    private void preload(long objectBytes, List<Client> clients) throws InterruptedException {
        if (keyspaces.containsKey(objectBytes)) {
            return;
        }
        List<Keyspace> fresh = buckets.stream()
                .map(bucket -> new Keyspace(bucket, objectBytes + "/", null))
                .toList();
        keyspaces.put(objectBytes, fresh);
        for (Keyspace keyspace : fresh) {
            Sweep.preloading(KEYS).run(endpoints, clients, keyspace, stopped).ifPresent(failed -> {
                throw new InvalidInputException("the preload failed: " + failed.describe());
            });
        }
    }

    /** Returns the seconds until the last answer, since in a short turn the last requests are a large share. */
    private double turn(Workload workload, int bucket, List<Client> clients, Duration time, Tally tally)
            throws InterruptedException {
        Load load = new Load(
                buckets.get(bucket),
                new Load.Closed(workload.clients()),
                KEYS,
                Load.Distribution.UNIFORM,
                1,
                1 - workload.writeShare(),
                workload.objectBytes(),
                true,
                true,
                Duration.ZERO,
                time,
                TIMEOUT,
                SEED + tally.requests());
        Keyspace keyspace =
                requireNonNull(keyspaces.get(workload.objectBytes())).get(bucket);
        long start = System.nanoTime();
        new Loops(load, endpoints, clients, keyspace, stopped).run(time, tally);
        if (stopped.getAsBoolean()) {
            throw new InterruptedException();
        }
        return (System.nanoTime() - start) / 1e9;
    }

    private static long answered(String bucket, Tally tally) {
        if (tally.failed() > MAX_FAILED_SHARE * tally.requests()) {
            ObjectNode report = Json.object();
            tally.writeTo(report);
            throw new InvalidInputException(tally.failed() + " of " + tally.requests() + " requests to " + bucket
                    + " failed, so its throughput cannot be measured: "
                    + report.findPath("example").asText());
        }
        return tally.requests() - tally.failed();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The watch ends with its executor.
    private <T> T withClients(long objectBytes, Job<T> job) throws InterruptedException {
        Values values = new Values(objectBytes, SEED);
        List<Client> clients = endpoints.stream()
                .map(endpoint -> new Client(endpoint, access, values))
                .toList();
        ScheduledExecutorService watch = Executors.newSingleThreadScheduledExecutor();
        watch.scheduleWithFixedDelay(
                () -> clients.forEach(client -> client.cutOverdue(TIMEOUT)), 0, WATCH_MILLIS, TimeUnit.MILLISECONDS);
        try {
            return job.run(clients);
        } finally {
            watch.shutdown();
            clients.forEach(Client::close);
        }
    }
}
