package farthing.protocols.popularity;

import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Times a site's rounds. Each is reviewed by the monitor, persisted if it changes anything, and only then published. */
public final class Synchronizer {
    public static final Duration TICK = Duration.ofMillis(250);

    /** A copy that another has overtaken learns so only when the journal refuses it. */
    private static final long CONFIRM_MILLIS = 60_000;

    /**
     * The buckets whose period has ended.
     *
     * @param sharing the number of buckets that share the site's room for popular values
     */
    public record Round(Ledger ledger, List<Bucket> due, int sharing, List<Long> deleted) {
        public Ledger.Entry review(PopularityMonitor monitor, long now) {
            Map<Long, Delta> deltas = new HashMap<>();
            for (Bucket bucket : due) {
                Edition edition = ledger.of(bucket.id());
                Turnover turnover = monitor.review(
                        bucket.id(),
                        bucket.policy().attributes(),
                        edition.labels(),
                        PopularityMonitor.MAX_POPULAR_BYTES / sharing,
                        PopularityMonitor.MAX_TURNOVER_BYTES / due.size(),
                        now);
                if (!turnover.equals(Turnover.NONE)) {
                    deltas.put(bucket.id(), new Delta(edition.epoch() + 1, turnover.compress()));
                }
            }
            return new Ledger.Entry(deltas, deleted);
        }
    }

    private final Map<Long, Long> periods = new HashMap<>();
    private long persistedAt;

    public Synchronizer(long now) {
        persistedAt = now;
    }

    public static boolean isNeeded(Catalog catalog) {
        return catalog.buckets().values().stream()
                .anyMatch(bucket -> !bucket.policy().attributes().isEmpty());
    }

    /** A bucket whose attributes were taken away still has rounds, since its peers may lack the last change. */
    public Optional<Round> next(Catalog catalog, Ledger ledger, long now) {
        Predicate<Long> isDeleted = catalog.deletedBuckets();
        periods.keySet().removeIf(isDeleted);
        List<Bucket> watched = catalog.buckets().values().stream()
                .filter(bucket -> !bucket.policy().attributes().isEmpty()
                        || ledger.editions().containsKey(bucket.id()))
                .toList();
        List<Bucket> due = new ArrayList<>();
        for (Bucket bucket : watched) {
            Long period = now / bucket.policy().round().toMillis();
            if (!period.equals(periods.put(bucket.id(), period))) {
                due.add(bucket);
            }
        }
        List<Long> deleted =
                ledger.editions().keySet().stream().filter(isDeleted).sorted().toList();
        return due.isEmpty() && deleted.isEmpty()
                ? Optional.empty()
                : Optional.of(new Round(ledger, due, watched.size(), deleted));
    }

    public boolean mustPersist(Ledger.Entry entry, long now) {
        boolean must = !entry.equals(Ledger.Entry.NONE) || now - persistedAt >= CONFIRM_MILLIS;
        persistedAt = must ? now : persistedAt;
        return must;
    }
}
