package farthing.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.actors.api.BucketAccess;
import farthing.actors.node.Node;
import farthing.http.body.Digests;
import farthing.json.PolicyJson;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.meter.Statement;
import farthing.protocols.planner.CostModel;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Purpose;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/** Seeds three buckets, and sends them a gentle load whose clients travel round the world. */
public final class Demo {
    private static final String ROAMING = "demo-photos";
    private static final Map<String, String> POLICIES = Map.of(
            ROAMING,
            "{\"adaptSeconds\": 3, \"slo\": {\"getMs\": 400, \"putMs\": 800}}",
            "demo-catalog",
            "{\"adaptSeconds\": 5, \"cache\": true}",
            "demo-feed",
            "{\"adaptSeconds\": 5, \"kind\": \"eventual\", \"attributes\": [\"topic\"]}");
    private static final List<String> TOPICS = List.of("tennis", "cooking", "chess");
    private static final int KEYS = 60;
    private static final int VALUE_BYTES = 20_000;
    private static final long TICK_MILLIS = 100;
    private static final int TICKS_A_REPORT = 100;
    private static final int TICKS_A_REGION = 600;
    private static final int MAX_IN_PROGRESS = 64;

    private final List<Node> nodes;
    private final Consumer<String> say;
    private final SplittableRandom random = new SplittableRandom(1);
    private final Semaphore room = new Semaphore(MAX_IN_PROGRESS);
    private @Nullable Statement last;

    /** The nodes are in the topology's order, where neighbours tend to be near each other. */
    public Demo(List<Node> nodes, Consumer<String> say) {
        this.nodes = nodes;
        this.say = say;
    }

    /** Until the thread is interrupted. */
    public void run() throws InterruptedException {
        for (Map.Entry<String, String> bucket : POLICIES.entrySet()) {
            nodes.get(0)
                    .admin()
                    .putBucket(
                            bucket.getKey(), PolicyJson.read(bucket.getValue().getBytes(UTF_8)), true)
                    .toCompletableFuture()
                    .join();
            for (int key = 0; key < KEYS; key++) {
                room.acquire();
                put(nodes.get(0), bucket.getKey(), key).whenComplete((outcome, failure) -> room.release());
            }
        }
        for (long tick = 0; ; tick++) {
            int region = (int) (tick / TICKS_A_REGION % 3);
            int first = new int[] {3, 7, 0}[region] * nodes.size() / 9;
            List<Node> clients = List.of(nodes.get(first), nodes.get((first + 1) % nodes.size()));
            if (tick % TICKS_A_REGION == 0) {
                say.accept("The clients are now in "
                        + clients.stream()
                                .map(node -> node.admin().self().site())
                                .distinct()
                                .collect(Collectors.joining(" and "))
                        + ".");
            }
            Node client = clients.get(random.nextInt(2));
            send(client, ROAMING, random.nextInt(KEYS), tick % 5 == 0);
            send(
                    client,
                    tick % 2 == 0 ? "demo-catalog" : "demo-feed",
                    (int) Math.pow(KEYS, random.nextDouble()) - 1,
                    tick % 49 == 0);
            if (tick % TICKS_A_REPORT == 0) {
                nodes.get(0).admin().statement().thenAccept(this::report);
            }
            Thread.sleep(TICK_MILLIS);
        }
    }

    private void send(Node node, String bucket, int key, boolean writes) {
        if (room.tryAcquire()) {
            CompletionStage<?> sent =
                    writes ? put(node, bucket, key) : node.objects().get(BucketAccess.unrestricted(bucket), key(key));
            sent.whenComplete((outcome, failure) -> room.release());
        }
    }

    private CompletionStage<?> put(Node node, String bucket, int key) {
        byte[] bytes = new byte[VALUE_BYTES];
        random.nextBytes(bytes);
        Digests digests = new Digests(Optional.empty());
        digests.add(ByteString.fromArrayUnsafe(bytes));
        Bytes value = Bytes.wrap(bytes);
        ObjectInfo info = ObjectInfo.of(
                value,
                digests.finish().etag(),
                System.currentTimeMillis(),
                Map.of("x-amz-meta-topic", TOPICS.get(key % TOPICS.size())));
        return node.objects().put(BucketAccess.unrestricted(bucket), key(key), info, value);
    }

    private synchronized void report(Statement now) {
        Statement before = last;
        last = now;
        Bucket bucket = now.catalog().buckets().get(ROAMING);
        if (before != null && bucket != null) {
            double usd = now.line(bucket).sentFor(Purpose.CLIENT).usd()
                    - before.line(bucket).sentFor(Purpose.CLIENT).usd();
            double seconds = (now.wallMillis() - before.wallMillis()) / 1e3;
            say.accept(String.format(
                    Locale.ROOT,
                    "%s %s %s; its requests cost $%.2f a month.",
                    ROAMING,
                    bucket.isMoving() ? "is moving to" : "lies in",
                    String.join(", ", bucket.plan().layout().sites()),
                    usd / seconds * CostModel.SECONDS_PER_MONTH));
        }
    }

    private static Key key(int number) {
        return Key.of("item-" + number);
    }
}
