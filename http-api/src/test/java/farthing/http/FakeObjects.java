package farthing.http;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.actors.api.BucketAccess;
import farthing.actors.api.ObjectService;
import farthing.actors.api.TransferService;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Catalog;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Listed;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.function.Function;

/** Objects in memory. As in a real listing, deleted keys take up room in a stretch. */
final class FakeObjects implements ObjectService {
    static final int ROUNDS = 2;

    volatile Failure failure;
    volatile int maxStretchKeys = 1000;

    /** Operations end only once this has. */
    volatile CompletableFuture<Boolean> gate = completedFuture(true);

    final FakeTransfers transfers = new FakeTransfers(this);
    final Semaphore begun = new Semaphore(0);
    private final Map<String, NavigableMap<Key, Found>> buckets = new HashMap<>();
    private final FakeAdmin admin;

    FakeObjects(FakeAdmin admin) {
        this.admin = admin;
        admin.holdsObjects = name -> !keys(name).isEmpty();
    }

    synchronized List<String> keys(String bucket) {
        return buckets.getOrDefault(bucket, new TreeMap<>()).entrySet().stream()
                .filter(entry -> entry.getValue().value() != null)
                .map(entry -> entry.getKey().toString())
                .toList();
    }

    void add(String bucket, String key) {
        put(
                        BucketAccess.unrestricted(bucket),
                        Key.of(key),
                        ObjectInfo.of(Bytes.EMPTY, "etag", 0, Map.of()),
                        Bytes.EMPTY)
                .toCompletableFuture()
                .join();
    }

    @Override
    public CompletionStage<Outcome<Found>> get(BucketAccess bucket, Key key) {
        return run(bucket, false, keys -> keys.getOrDefault(key, Found.NOTHING));
    }

    @Override
    public CompletionStage<Outcome<Found>> head(BucketAccess bucket, Key key) {
        return run(
                bucket,
                false,
                keys -> new Found(keys.getOrDefault(key, Found.NOTHING).version(), null));
    }

    @Override
    public CompletionStage<Outcome<Version>> put(BucketAccess bucket, Key key, ObjectInfo info, Bytes value) {
        return write(bucket, key, new Found(new Version(Tag.ZERO, info), value));
    }

    @Override
    public CompletionStage<Outcome<Version>> delete(BucketAccess bucket, Key key) {
        return write(bucket, key, Found.NOTHING);
    }

    @Override
    public TransferService transfers() {
        return transfers;
    }

    @Override
    public CompletionStage<Outcome<Listed>> list(BucketAccess bucket, Key prefix, Key after, int limit) {
        assertThat(limit).isBetween(1, 1000);
        return run(bucket, false, keys -> {
            int room = Math.min(limit, maxStretchKeys);
            List<Key> next = keys.tailMap(after, false).keySet().stream()
                    .filter(key -> key.startsWith(prefix))
                    .limit(room)
                    .toList();
            NavigableMap<Key, ObjectInfo> objects = new TreeMap<>();
            next.stream()
                    .filter(key -> keys.get(key).value() != null)
                    .forEach(key -> objects.put(key, keys.get(key).version().info()));
            return new Listed(objects, next.size() == room ? next.get(room - 1) : null);
        });
    }

    private CompletionStage<Outcome<Version>> write(BucketAccess bucket, Key key, Found found) {
        return run(bucket, true, keys -> {
            keys.put(key, found);
            return found.version();
        });
    }

    private <T> CompletionStage<Outcome<T>> run(
            BucketAccess access, boolean writing, Function<NavigableMap<Key, Found>, T> operation) {
        String bucket = access.name();
        begun.release();
        return gate.thenApply(open -> {
            if (failure != null) {
                return new Outcome.Failed<>(failure, writing && failure == Failure.NO_QUORUM, ROUNDS);
            }
            if (!admin.catalog().orElseThrow().buckets().containsKey(bucket)) {
                return new Outcome.Failed<>(Failure.NO_BUCKET, false, 0);
            }
            Catalog catalog = admin.catalog().orElseThrow();
            if (!access.allowed().test(catalog, catalog.buckets().get(bucket))) {
                return new Outcome.Failed<>(Failure.DENIED, false, 0);
            }
            synchronized (this) {
                return new Outcome.Done<>(
                        operation.apply(buckets.computeIfAbsent(bucket, absent -> new TreeMap<>())), ROUNDS);
            }
        });
    }
}
