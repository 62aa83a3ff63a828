package farthing.multijvm.benchmark;

import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.History;
import farthing.multijvm.harness.Values;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chandrasekara's workload: two tenants with their own keys and connections, in a closed loop. One mostly reads and the
 * other mostly writes, until they swap. Any request that fails ends the run.
 */
final class TwoTenants {
    private static final int KEYS = 1_000;
    private static final int VALUE_BYTES = 16 << 10;
    private static final int CONNECTIONS_EACH = 25;
    private static final double SKEW = 0.99;
    private static final double READERS_WRITE_SHARE = 0.05;
    private static final double WRITERS_WRITE_SHARE = 0.99;
    private static final List<String> NAMES = List.of("ann", "bob");

    /** The bucket that the reading tenant uses, and that of the writing one. */
    record Buckets(String readers, String writers) {
        Buckets(String shared) {
            this(shared, shared);
        }
    }

    /** Requests a second. */
    record Rates(double reader, double writer) {
        double total() {
            return reader + writer;
        }
    }

    private final List<Client> nodes;
    private final List<AccessKey> tenants;
    private final String recordedBucket;
    private final History history = new History();
    private final byte[] filling = Values.of("filling", VALUE_BYTES);
    private final double[] cumulativeWeights = IntStream.rangeClosed(1, KEYS)
            .mapToDouble(rank -> Math.pow(rank, -SKEW))
            .toArray();
    private final AtomicLong puts = new AtomicLong();
    private final SplittableRandom seeds = new SplittableRandom(1);
    private int reader;

    /** Creates the tenants, and writes all their keys in each of the buckets. The nodes' clients must be root's. */
    TwoTenants(List<Client> nodes, List<String> buckets, String recordedBucket) {
        this.nodes = nodes;
        this.recordedBucket = recordedBucket;
        this.tenants =
                NAMES.stream().map(name -> enrol(nodes.get(0), name, buckets)).toList();
        Arrays.parallelPrefix(cumulativeWeights, Double::sum);
        for (String bucket : buckets) {
            onEveryConnection((line, tenant, number, random) -> {
                for (int key = number; key < KEYS; key += CONNECTIONS_EACH) {
                    request(line, bucket, tenant, key, true);
                }
            });
        }
    }

    History history() {
        return history;
    }

    void swap() {
        reader = 1 - reader;
    }

    /** Counts the requests that end in each of some slices, which follow the lead-in and each other without a pause. */
    List<Rates> run(Buckets buckets, Duration leadIn, Duration slice, int slices) {
        AtomicIntegerArray byReader = new AtomicIntegerArray(slices);
        AtomicIntegerArray byWriter = new AtomicIntegerArray(slices);
        long start = System.nanoTime() + leadIn.toNanos();
        onEveryConnection((line, tenant, number, random) -> {
            String bucket = tenant == reader ? buckets.readers() : buckets.writers();
            double writeShare = tenant == reader ? READERS_WRITE_SHARE : WRITERS_WRITE_SHARE;
            for (long index = -1; index < slices; ) {
                request(line, bucket, tenant, drawKey(random), random.nextDouble() < writeShare);
                index = Math.floorDiv(System.nanoTime() - start, slice.toNanos());
                if (index >= 0 && index < slices) {
                    (tenant == reader ? byReader : byWriter).incrementAndGet((int) index);
                }
            }
        });
        double seconds = slice.toNanos() / 1e9;
        return IntStream.range(0, slices)
                .mapToObj(index -> new Rates(byReader.get(index) / seconds, byWriter.get(index) / seconds))
                .toList();
    }

    private interface Work {
        void on(Line line, int tenant, int number, SplittableRandom random);
    }

    private void onEveryConnection(Work work) {
        int connections = NAMES.size() * CONNECTIONS_EACH;
        List<SplittableRandom> randoms =
                Stream.generate(seeds::split).limit(connections).toList();
        Load.run(connections, connections, index -> {
            int tenant = index % NAMES.size();
            int number = index / NAMES.size();
            try (Line line = new Line(nodes.get(number % nodes.size()).port(), tenants.get(tenant))) {
                work.on(line, tenant, number, randoms.get(index));
            }
        });
    }

    private int drawKey(SplittableRandom random) {
        int found = Arrays.binarySearch(cumulativeWeights, random.nextDouble(cumulativeWeights[KEYS - 1]));
        return found < 0 ? -found - 1 : found;
    }

    private void request(Line line, String bucket, int tenant, int key, boolean write) {
        String path = "/" + bucket + "/" + NAMES.get(tenant) + "-" + key;
        long start = System.nanoTime();
        long value;
        if (write) {
            value = puts.incrementAndGet();
            line.put(path, bodyOf(value));
        } else {
            byte[] body = line.get(path);
            value = ByteBuffer.wrap(body).getLong();
            if (!Arrays.equals(body, bodyOf(value))) {
                throw new AssertionError(path + " has a damaged value");
            }
        }
        if (bucket.equals(recordedBucket)) {
            history.add(write ? "put" : "get", path, Long.toString(value), start, System.nanoTime(), true, tenant);
        }
    }

    private byte[] bodyOf(long value) {
        return ByteBuffer.wrap(filling.clone()).putLong(value).array();
    }

    private static AccessKey enrol(Client root, String name, List<String> buckets) {
        String grants =
                buckets.stream().map(bucket -> "\"" + bucket + "\": \"write\"").collect(Collectors.joining(", "));
        return root.addTenant(name, "{\"grants\": {" + grants + "}}");
    }
}
