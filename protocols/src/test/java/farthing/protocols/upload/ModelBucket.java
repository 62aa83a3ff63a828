package farthing.protocols.upload;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.data.Key;
import farthing.protocols.node.NodeId;
import farthing.protocols.proxy.Found;
import farthing.protocols.register.Tag;
import farthing.protocols.register.UploadId;
import farthing.protocols.register.Version;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/**
 * A bucket's registers as their contract describes them, at their worst: writes that fail stay at some replica and
 * surface at any later time, listings are no snapshots, and tombstones are purged.
 */
final class ModelBucket {
    static final Duration GRACE = Duration.ofMinutes(3);

    private record Event(long at, long order, Runnable action) {}

    private record Write(Key key, Found found) {
        Tag tag() {
            return found.version().tag();
        }
    }

    final SplittableRandom random;
    final NavigableMap<Key, Found> settled = new TreeMap<>();

    /** The uploads whose manifests have reached a replica. */
    final Set<UploadId> sent = new HashSet<>();

    /** Unless it is null, manifests end up here, and their writes fail. */
    List<Found> divertedManifests;

    long floor;
    boolean faulty;
    long now;
    int censuses;
    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::at).thenComparingLong(Event::order));
    private final List<Write> unsettled = new ArrayList<>();
    private final Set<Tag> replaced = new HashSet<>();
    private final Map<Key, Tag> highestSettled = new HashMap<>();
    private final Map<UploadId, Tag> firstReserved = new HashMap<>();
    private long sequence;

    ModelBucket(long seed) {
        random = new SplittableRandom(seed);
    }

    void after(long millis, Runnable action) {
        events.add(new Event(now + millis, sequence++, action));
    }

    void run(Duration time) {
        long end = now + time.toMillis();
        while (!events.isEmpty() && events.element().at() <= end) {
            Event event = events.remove();
            now = event.at();
            event.action().run();
        }
        now = end;
    }

    boolean strikes(int rarity) {
        return faulty && random.nextInt(rarity) == 0;
    }

    Found read(Key key) {
        return settled.getOrDefault(key, Found.NOTHING);
    }

    Tag newTag(long counter) {
        return new Tag(counter, new NodeId(random.nextInt(3)), 1, sequence++);
    }

    Tag tagAbove(Key key) {
        return newTag(Math.max(
                        floor,
                        (random.nextBoolean()
                                        ? census(key)
                                        : read(key).version().tag())
                                .counter())
                + 1);
    }

    Version reserved(Version version) {
        firstReserved.merge(version.upload(), version.tag(), BinaryOperator.minBy(Comparator.naturalOrder()));
        return version;
    }

    /** Whether the upload's manifest, or a write that hides it, has been settled. */
    boolean hasTakenEffect(Upload upload) {
        return !firstReserved.get(upload.id()).isAbove(highestSettled.getOrDefault(upload.object(), Tag.ZERO));
    }

    Tag census(Key key) {
        return Stream.concat(
                        Stream.of(read(key).version().tag()),
                        unsettled.stream()
                                .filter(write -> write.key().equals(key))
                                .map(Write::tag))
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    void settle(Key key, Found found) {
        Version version = found.version();
        noteSent(version);
        Version current = read(key).version();
        if (!version.tag().isAbove(current.tag())) {
            return;
        }
        assertThat(replaced.contains(version.tag()))
                .as("a replaced version came back")
                .isFalse();
        if (!current.isNone()) {
            replaced.add(current.tag());
        }
        settled.put(key, found);
        highestSettled.put(key, version.tag());
        unsettled.removeIf(write -> write.key().equals(key) && !write.tag().isAbove(version.tag()));
        requireWhole(key.isInternal() ? Space.uploadOf(key).object() : key);
        if (version.isTombstone()) {
            after(GRACE.toMillis(), () -> purge(key, version.tag()));
        }
    }

    void leaveUnsettled(Key key, Found found) {
        noteSent(found.version());
        if (found.version().tag().isAbove(read(key).version().tag())) {
            after(random.nextLong(random.nextBoolean() ? 10_000 : 3 * GRACE.toMillis()), hide(key, found));
        }
    }

    /** Leaves a write at a replica that no read asks, until the result is run. */
    Runnable hide(Key key, Found found) {
        Write write = new Write(key, found);
        unsettled.add(write);
        return () -> {
            if (unsettled.remove(write)) {
                settle(key, found);
            }
        };
    }

    /** The chunks that the key's object consists of. */
    List<Key> chunksOf(Key object) {
        Found found = read(object);
        List<Key> chunks = new ArrayList<>();
        if (found.version().upload() != null) {
            Upload upload = new Upload(object, found.version().upload());
            Manifest manifest = Manifest.decode(found.value());
            manifest.slices(0, manifest.size())
                    .forEachRemaining(slice -> chunks.add(upload.chunk(slice.segment(), slice.chunk())));
        }
        return chunks;
    }

    private void requireWhole(Key object) {
        for (Key chunk : chunksOf(object)) {
            if (read(chunk).value() == null) {
                throw new AssertionError("the object " + object + " lacks a chunk");
            }
        }
    }

    private void noteSent(Version version) {
        if (version.upload() != null) {
            sent.add(version.upload());
        }
    }

    private void purge(Key key, Tag tombstone) {
        if (census(key).equals(tombstone)) {
            settled.remove(key);
            floor = Math.max(floor, tombstone.counter());
        }
    }
}
