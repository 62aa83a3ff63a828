package farthing.persistence.votes;

import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The key and fingerprint of every record, in memory. Only this decides that a record is absent, since a damaged
 * table can make LevelDB miss a key or return an older value without an error.
 */
final class VoteIndex {
    private static final Comparator<VoteKey> ORDER = Comparator.<VoteKey>comparingInt(VoteKey::kind)
            .thenComparing(VoteKey::stream)
            .thenComparingLong(VoteKey::sequence);

    private final NavigableMap<VoteKey, Integer> fingerprints = new TreeMap<>(ORDER);
    private long digest;

    long digest() {
        return digest;
    }

    @Nullable
    Integer fingerprint(VoteKey key) {
        return fingerprints.get(key);
    }

    void put(VoteKey key, int fingerprint) {
        remove(key);
        // Interned, so that a stream's name is held once however many slots it has.
        fingerprints.put(new VoteKey(key.kind(), key.stream().intern(), key.sequence()), fingerprint);
        digest += fingerprint;
    }

    void remove(VoteKey key) {
        Integer removed = fingerprints.remove(key);
        digest -= removed == null ? 0 : removed;
    }

    /** The next sequence number with the same kind and stream, or 0. */
    long sequenceAfter(VoteKey key) {
        VoteKey next = fingerprints.higherKey(key);
        return next != null && next.kind() == key.kind() && next.stream().equals(key.stream()) ? next.sequence() : 0;
    }

    /** The slots and the snapshot that a snapshot at {@code sequence} replaces. */
    List<VoteKey> coveredBy(String stream, long sequence) {
        return Stream.of(VoteKey.SLOT, VoteKey.SNAPSHOT)
                .flatMap(kind -> fingerprints
                        .subMap(new VoteKey(kind, stream, 0), true, new VoteKey(kind, stream, sequence), true)
                        .keySet()
                        .stream())
                .toList();
    }

    Optional<String> streamAfter(String stream) {
        return Stream.of(VoteKey.SLOT, VoteKey.SNAPSHOT)
                .flatMap(kind -> Stream.ofNullable(fingerprints.higherKey(new VoteKey(kind, stream, Long.MAX_VALUE)))
                        .filter(next -> next.kind() == kind))
                .map(VoteKey::stream)
                .min(Comparator.naturalOrder());
    }
}
