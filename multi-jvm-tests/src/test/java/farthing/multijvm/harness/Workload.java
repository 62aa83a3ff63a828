package farthing.multijvm.harness;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Clients that put, get and delete a few keys at once, and record a history for the check command. */
public final class Workload implements AutoCloseable {
    private static final int CLIENTS_PER_NODE = 2;
    private static final int KEYS_PER_BUCKET = 3;
    private static final int MAX_PADDING_BYTES = 3_000;
    private static final int MAX_THINKING_MILLIS = 150;
    private static final int PROGRESS_REQUESTS = 15;
    private static final AtomicInteger WORKLOADS = new AtomicInteger();

    /** A request that got neither its result nor a "not found". */
    public record Failure(Client node, String request, Reply reply) {}

    private final String name = "load" + WORKLOADS.incrementAndGet();
    private final Path folder;
    private final List<String> buckets;
    private final History history = new History();
    private final Queue<Failure> failures = new ConcurrentLinkedQueue<>();
    private final Map<Client, AtomicLong> successes = new HashMap<>();
    private final AtomicLong puts = new AtomicLong();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<CompletableFuture<Void>> clients = new ArrayList<>();
    private volatile boolean stopping;

    public Workload(Path folder, List<Client> nodes, List<String> buckets) {
        this.folder = folder;
        this.buckets = buckets;
        nodes.forEach(node -> successes.put(node, new AtomicLong()));
        for (Client node : nodes) {
            for (int client = 0; client < CLIENTS_PER_NODE; client++) {
                clients.add(CompletableFuture.runAsync(() -> work(node), threads));
            }
        }
    }

    public List<String> keys() {
        return IntStream.range(0, KEYS_PER_BUCKET)
                .mapToObj(index -> name + "-" + index)
                .toList();
    }

    /** Waits until each of these nodes has served some more requests. */
    public void awaitProgress(List<Client> nodes) {
        Map<Client, Long> before = nodes.stream()
                .collect(Collectors.toMap(
                        node -> node, node -> successes.get(node).get()));
        before.forEach((node, count) -> Await.until(
                node + " serves more requests", () -> successes.get(node).get() >= count + PROGRESS_REQUESTS));
    }

    public List<Failure> failures() {
        return List.copyOf(failures);
    }

    public List<Failure> failuresAt(List<Client> nodes) {
        return failures.stream()
                .filter(failure -> nodes.contains(failure.node()))
                .toList();
    }

    public long successes() {
        return successes.values().stream().mapToLong(AtomicLong::get).sum();
    }

    /** Stops the clients, reads every key once more at each of these nodes, and has the history checked. */
    public void assertLinearizable(List<Client> readers) {
        close();
        Concurrently.forEach(readers, node -> {
            for (String bucket : buckets) {
                keys().forEach(key -> assertThat(
                                request(node, "get", bucket, key).status())
                        .as("the last read of %s/%s at %s", bucket, key, node)
                        .isIn(200, 404));
            }
        });
        history.assertLinearizable(folder.resolve(name + ".jsonl"));
    }

    /** Lets the requests in flight finish. */
    @Override
    public void close() {
        stopping = true;
        threads.shutdown();
        clients.forEach(CompletableFuture::join);
    }

    private void work(Client node) {
        RandomGenerator random = ThreadLocalRandom.current();
        while (!stopping) {
            int dice = random.nextInt(10);
            request(
                    node,
                    dice < 5 ? "get" : dice < 9 ? "put" : "delete",
                    buckets.get(random.nextInt(buckets.size())),
                    keys().get(random.nextInt(KEYS_PER_BUCKET)));
            Await.pause(Duration.ofMillis(random.nextInt(MAX_THINKING_MILLIS)));
        }
    }

    private Reply request(Client node, String operation, String bucket, String key) {
        String value = operation.equals("put") ? Long.toString(puts.incrementAndGet()) : null;
        long start = System.nanoTime();
        Reply reply = switch (operation) {
            case "put" -> node.put(bucket, key, bodyOf(value));
            case "get" -> node.get(bucket, key);
            default -> node.delete(bucket, key);
        };
        long end = System.nanoTime();
        boolean absent =
                operation.equals("get") && reply.status() == 404 && reply.text().contains("NoSuchKey");
        boolean succeeded = absent || reply.status() / 100 == 2;
        if (succeeded) {
            successes.getOrDefault(node, new AtomicLong()).incrementAndGet();
        } else {
            failures.add(new Failure(node, operation + " " + bucket + "/" + key, reply));
        }
        if (operation.equals("get") && reply.status() == 200) {
            value = valueOf(reply.body());
        }
        if (reply.status() != Reply.NOT_CONNECTED) {
            history.add(operation, bucket + "/" + key, value, start, end, succeeded, node.port());
        }
        return reply;
    }

    private static byte[] bodyOf(String value) {
        byte[] label = (value + " ").getBytes(UTF_8);
        byte[] padding = Values.of(value, Math.floorMod(value.hashCode() * 31, MAX_PADDING_BYTES));
        return ByteBuffer.allocate(label.length + padding.length)
                .put(label)
                .put(padding)
                .array();
    }

    /** A damaged body counts as a value that nobody wrote, which the checker reports. */
    private static String valueOf(byte[] body) {
        String value = new String(body, US_ASCII).split(" ", 2)[0];
        return Arrays.equals(body, bodyOf(value)) ? value : "a damaged body";
    }
}
