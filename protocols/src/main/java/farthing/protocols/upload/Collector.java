package farthing.protocols.upload;

import static java.util.Objects.requireNonNull;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Found;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Version;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Ends one bucket's abandoned uploads and deletes the chunks that nobody needs. It looks only at uploads with records
 * in {@link Space#WORK}, once those have stood still for a lease time on its own clock. Two collectors do no harm.
 */
final class Collector {
    private static final int MAX_WATCHED_RECORDS = 20_000;
    private static final int LEASES_PER_WINDOW = 6;
    private static final int UPLOADS_AT_ONCE = 8;
    private static final int DELETES_AT_ONCE = 16;

    /** An upload's work records, and since when they have been as they are. */
    private static final class Watch {
        final NavigableMap<Key, ObjectInfo> records;
        final long since;

        /** When the upload was first seen to be neither open nor the key's object. */
        OptionalLong deadSince = OptionalLong.empty();

        Watch(NavigableMap<Key, ObjectInfo> records, long since) {
            this.records = records;
            this.since = since;
        }

        List<Key> named(String... starts) {
            return records.keySet().stream()
                    .filter(key -> Stream.of(starts).anyMatch(Space.suffixOf(key)::startsWith))
                    .toList();
        }
    }

    private final BucketRegisters registers;
    private final Surroundings surroundings;

    /** Remembered, or each attempt on an upload that cannot be ended yet would add ballots. */
    private final Map<Upload, Verdict> verdicts = new HashMap<>();

    private final Map<Upload, Long> withdrawnSince = new HashMap<>();
    private Map<Upload, Watch> watches = Map.of();

    /** Where passes begin. It moves on only if there are more records than can be watched at once. */
    private Key windowStart = Key.EMPTY;

    private long windowSince;

    Collector(BucketRegisters registers, Surroundings surroundings) {
        this.registers = registers;
        this.surroundings = surroundings;
    }

    /** Each reminder has its own name, so that deleting one that has been dealt with cannot take a new one along. */
    static Task<Version> remind(BucketRegisters registers, Surroundings surroundings, Upload upload) {
        return registers.create(
                upload.work(Upload.REMINDER + surroundings.uniqueName()), Upload.blank(""), Bytes.EMPTY);
    }

    boolean isWatching() {
        return !watches.isEmpty();
    }

    Task<Integer> pass() {
        long began = surroundings.now();
        NavigableMap<Key, ObjectInfo> records = new TreeMap<>();
        return registers
                .scan(Space.WORK.all(), windowStart, page -> {
                    records.putAll(page);
                    return Task.done(records.size() < MAX_WATCHED_RECORDS);
                })
                .then(whole -> {
                    watch(records, whole);
                    moveWindow(whole ? Key.EMPTY : Space.WORK.key(Space.uploadOf(records.lastKey()), ""));
                    // One upload that cannot be dealt with must not hold up the others.
                    return Task.forEach(
                            watches.entrySet(),
                            UPLOADS_AT_ONCE,
                            watched -> tend(watched.getKey(), watched.getValue(), began)
                                    .handle(outcome -> Task.done(true)));
                });
    }

    private void moveWindow(Key next) {
        if (surroundings.now() - windowSince
                >= LEASES_PER_WINDOW * surroundings.times.lease().toMillis()) {
            windowStart = next;
            windowSince = surroundings.now();
        }
    }

    private void watch(NavigableMap<Key, ObjectInfo> records, boolean whole) {
        Map<Upload, NavigableMap<Key, ObjectInfo>> byUpload = new LinkedHashMap<>();
        records.forEach((key, info) -> byUpload.computeIfAbsent(Space.uploadOf(key), upload -> new TreeMap<>())
                .put(key, info));
        if (!whole) {
            // Its leases may lie past the cut.
            byUpload.remove(Space.uploadOf(records.lastKey()));
        }
        Map<Upload, Watch> next = new LinkedHashMap<>();
        byUpload.forEach((upload, own) -> {
            Watch known = watches.get(upload);
            next.put(upload, known != null && known.records.equals(own) ? known : new Watch(own, surroundings.now()));
        });
        watches = next;
        verdicts.keySet().retainAll(next.keySet());
        withdrawnSince.keySet().retainAll(next.keySet());
    }

    private Task<?> tend(Upload upload, Watch watch, long listedFrom) {
        long lease = surroundings.times.lease().toMillis();
        // Downloads that began before the upload died have had a lease time to make themselves known.
        if (listedFrom - watch.deadSince.orElse(watch.since) < lease) {
            return Task.done(0);
        }
        if (watch.deadSince.isPresent()) {
            return deleteAll(Space.CHUNKS.key(upload, ""), chunk -> true).then(done -> forget(upload, watch));
        }
        return registers
                .head(upload.intent())
                .then(intent -> intent.version().isTombstone()
                        ? tendEnded(upload, watch)
                        : tendOpen(upload, watch, listedFrom).map(done -> 0));
    }

    private Task<?> tendOpen(Upload upload, Watch watch, long listedFrom) {
        if (upload.isMultipart() && watch.named(Upload.ACCEPT).isEmpty()) {
            return delete(watch.named(Upload.LEASE, Upload.REMINDER));
        }
        boolean withdrawn = !watch.named(Upload.WITHDRAWN).isEmpty();
        if (withdrawn
                && listedFrom - withdrawnSince.computeIfAbsent(upload, first -> watch.since)
                        < surroundings.times.grace().toMillis()) {
            return Task.done(0);
        }
        return new Conclusion(registers, surroundings, upload)
                .takeOver(verdicts.get(upload), verdict -> verdicts.put(upload, verdict), withdrawn);
    }

    /** Without its intent, an upload's manifest is settled or will never be, so the key shows whether it is needed. */
    private Task<Integer> tendEnded(Upload upload, Watch watch) {
        Task<Found> reading = upload.isMultipart() ? registers.get(upload.object()) : registers.head(upload.object());
        return reading.then(found -> {
            if (!upload.made(found.version())) {
                watch.deadSince = OptionalLong.of(surroundings.now());
                return Task.done(0);
            }
            if (!upload.isMultipart()) {
                return forget(upload, watch);
            }
            Set<Long> used = Manifest.decode(requireNonNull(found.value())).segmentIds();
            return deleteAll(Space.CHUNKS.key(upload, ""), chunk -> !used.contains(Upload.segmentOf(chunk)))
                    .then(done -> forget(upload, watch));
        });
    }

    /** The work records go last, so that a collector that dies half-way leaves the rest to be found. */
    private Task<Integer> forget(Upload upload, Watch watch) {
        Task<Boolean> parts =
                upload.isMultipart() ? deleteAll(Space.PARTS.key(upload, ""), part -> true) : Task.done(true);
        return parts.then(done -> delete(watch.records.keySet()));
    }

    private Task<Boolean> deleteAll(Key prefix, Predicate<Key> unneeded) {
        return registers.scan(
                prefix,
                Key.EMPTY,
                page -> delete(page.keySet().stream().filter(unneeded).toList()).map(count -> true));
    }

    private Task<Integer> delete(Collection<Key> keys) {
        return Task.forEach(keys, DELETES_AT_ONCE, registers::delete);
    }
}
