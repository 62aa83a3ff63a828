package farthing.protocols.upload;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.node.NodeId;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Listed;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Tag;
import farthing.protocols.register.UploadId;
import farthing.protocols.register.Version;
import farthing.protocols.view.GroupId;
import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A node of a {@link ModelBucket}. It can stall between any two steps, for longer than any lease, and crash. */
final class ModelNode implements BucketRegisters {
    static final Duration LEASE = Duration.ofSeconds(9);

    final Surroundings surroundings;
    final Uploads uploads;
    final Leases leases;
    boolean collects;
    boolean crashed;
    private final ModelBucket bucket;
    private final CollectionSchedule collection;

    ModelNode(ModelBucket bucket, Duration auditInterval) {
        this.bucket = bucket;
        surroundings = new Surroundings(
                new NodeId(bucket.random.nextLong()),
                new UploadTimes(LEASE, ModelBucket.GRACE, auditInterval),
                () -> bucket.now,
                bucket.random);
        uploads = new Uploads(this, surroundings);
        leases = new Leases(surroundings);
        collection = new CollectionSchedule(surroundings);
        tick();
    }

    @Override
    public Task<Found> get(Key key) {
        return step(() -> bucket.read(key));
    }

    @Override
    public Task<Found> head(Key key) {
        return get(key).map(found -> new Found(found.version(), null));
    }

    @Override
    public Task<Version> put(Key key, ObjectInfo info, Bytes value) {
        return then ->
                bucket.after(delay(), () -> send(key, choose(key, info), value).start(then));
    }

    @Override
    public Task<Version> create(Key key, ObjectInfo info, Bytes value) {
        return send(key, new Version(bucket.newTag(1), info), value);
    }

    @Override
    public Task<Version> delete(Key key) {
        return put(key, null, null);
    }

    @Override
    public Task<Version> reserve(Key key, ObjectInfo info, Bytes value) {
        return step(() -> bucket.reserved(choose(key, info)));
    }

    @Override
    public Task<Version> send(Key key, Version version, Bytes value) {
        return then -> bucket.after(bucket.strikes(20) ? bucket.random.nextLong(8_000) : delay(), () -> {
            if (version.upload() != null && bucket.divertedManifests != null) {
                bucket.divertedManifests.add(new Found(version, value));
                reply(then, new Outcome.Failed<>(Failure.NO_QUORUM, true, 1));
                return;
            }
            boolean fails = bucket.strikes(version.upload() == null ? 25 : 3);
            if (!fails || bucket.strikes(3)) {
                bucket.settle(key, new Found(version, value));
            } else if (bucket.strikes(2)) {
                bucket.leaveUnsettled(key, new Found(version, value));
            }
            reply(then, fails ? new Outcome.Failed<>(Failure.NO_QUORUM, true, 1) : new Outcome.Done<>(version, 1));
        });
    }

    /** Reads its two groups at different moments. */
    @Override
    public Task<Listed> list(Key prefix, Key after, int limit) {
        int first = bucket.random.nextInt(2);
        return step(() -> group(prefix, after, first))
                .then(one -> step(() -> group(prefix, after, 1 - first)).map(other -> {
                    NavigableMap<Key, ObjectInfo> all = new TreeMap<>(one);
                    all.putAll(other);
                    int room = Math.min(limit, bucket.random.nextBoolean() ? limit : 3);
                    Key cut = all.size() > room ? List.copyOf(all.keySet()).get(room - 1) : null;
                    return new Listed(cut == null ? all : all.headMap(cut, true), cut);
                }));
    }

    @Override
    public Task<Long> floor(Key key) {
        return step(() -> bucket.floor);
    }

    @Override
    public Task<Tag> census(Key key) {
        bucket.censuses++;
        return step(() -> bucket.census(key));
    }

    Task<Boolean> sleep(long millis) {
        return then -> bucket.after(millis, () -> reply(then, new Outcome.Done<>(true, 0)));
    }

    private NavigableMap<Key, ObjectInfo> group(Key prefix, Key after, int index) {
        NavigableMap<Key, ObjectInfo> objects = new TreeMap<>();
        bucket.settled.subMap(prefix, prefix.pastPrefix()).forEach((key, found) -> {
            if (key.compareTo(after) > 0
                    && found.value() != null
                    && GroupId.of(1, 2, key).index() == index) {
                objects.put(key, found.version().info());
            }
        });
        return objects;
    }

    private Version choose(Key key, ObjectInfo info) {
        UploadId displaced = bucket.read(key).version().upload();
        if (displaced != null) {
            uploads.retire(new Upload(key, displaced)).startInBackground();
        }
        return new Version(bucket.tagAbove(key), info);
    }

    private <T> Task<T> step(Supplier<T> read) {
        return then -> bucket.after(
                delay(),
                () -> reply(
                        then,
                        bucket.strikes(60)
                                ? new Outcome.Failed<>(Failure.NO_QUORUM, false, 1)
                                : new Outcome.Done<>(read.get(), 1)));
    }

    private <T> void reply(Consumer<Outcome<T>> then, Outcome<T> outcome) {
        long stall = bucket.strikes(40)
                ? bucket.random.nextLong(bucket.strikes(4) ? 3 * ModelBucket.GRACE.toMillis() : 4 * LEASE.toMillis())
                : 0;
        bucket.after(delay() + stall, () -> {
            if (!crashed) {
                then.accept(outcome);
            }
        });
    }

    private long delay() {
        return bucket.random.nextLong(bucket.random.nextBoolean() ? 5 : 100);
    }

    private void tick() {
        if (!crashed) {
            leases.tick();
            surroundings.runDueTimers();
            collection.tick(collects ? List.of(this) : List.of());
            bucket.after(1_000, this::tick);
        }
    }
}
