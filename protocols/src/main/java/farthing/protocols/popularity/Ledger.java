package farthing.protocols.popularity;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a site's synchronizer has persisted: its latest edition for each bucket. */
public record Ledger(Map<Long, Edition> editions) {
    public static final Ledger EMPTY = new Ledger(Map.of());

    /**
     * One event of the journal.
     *
     * @param deleted buckets that are gone
     */
    public record Entry(Map<Long, Delta> deltas, List<Long> deleted) {
        public static final Entry NONE = new Entry(Map.of(), List.of());

        public Entry {
            deltas = Map.copyOf(deltas);
            deleted = List.copyOf(deleted);
        }
    }

    public Ledger {
        editions = Map.copyOf(editions);
    }

    public Edition of(long bucket) {
        return editions.getOrDefault(bucket, Edition.FIRST);
    }

    public Ledger with(Entry entry) {
        Map<Long, Edition> changed = new HashMap<>(editions);
        entry.deltas().forEach((bucket, delta) -> changed.put(bucket, of(bucket).with(delta)));
        entry.deleted().forEach(changed::remove);
        return new Ledger(changed);
    }
}
