package farthing.protocols.popularity;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A node's copy of one site's set, with the latest deltas for those who have missed them. */
final class Mirror {
    private static final int MAX_KEPT_DELTAS = 32;

    /** Deltas are kept while they take less room than the set, or than this. */
    private static final int MIN_KEPT_BYTES = 1_024;

    private static final int MAX_RESEND_REQUESTS = 3;

    /** Duplicates of one broadcast must not count as failures. */
    private static final long REQUEST_SPACING_MILLIS = 500;

    private final long bucket;
    private final String site;
    private final Deque<Delta> recent = new ArrayDeque<>();
    private Edition edition = Edition.FIRST;
    private long retransmissions;
    private long fullTransfers;
    private int unanswered;
    private long nextRequestAt = Long.MIN_VALUE;

    Mirror(long bucket, String site) {
        this.bucket = bucket;
        this.site = site;
    }

    long epoch() {
        return edition.epoch();
    }

    SiteStanding standing() {
        return new SiteStanding(edition, retransmissions, fullTransfers);
    }

    /** Applies those that come next. */
    void take(List<Delta> deltas) {
        deltas.forEach(delta -> {
            if (delta.epoch() == epoch() + 1) {
                advance(edition.with(delta), delta);
            }
        });
    }

    void take(PopularityMessage.PopularityResent resent) {
        long before = epoch();
        take(resent.deltas());
        retransmissions += epoch() > before ? 1 : 0;
    }

    void take(PopularityMessage.FullSet full) {
        if (full.epoch() > epoch()) {
            advance(Edition.expand(full.epoch(), full.labels()), null);
            fullTransfers++;
        }
    }

    /** The delta is the one that led to the edition, if that is known. */
    void advance(Edition later, @Nullable Delta delta) {
        if (later.epoch() <= epoch()) {
            return;
        }
        if (delta == null || later.epoch() != epoch() + 1) {
            recent.clear();
        }
        edition = later;
        unanswered = 0;
        if (delta != null) {
            recent.add(delta);
        }
        long room = Math.max(MIN_KEPT_BYTES, later.labels().footprint());
        while (recent.size() > MAX_KEPT_DELTAS
                || (recent.size() > 1
                        && recent.stream()
                                        .mapToLong(kept -> kept.turnover().size())
                                        .sum()
                                > room)) {
            recent.remove();
        }
    }

    /** What to ask of a node that has shown a later epoch. */
    Optional<PopularityMessage> request(long now) {
        if (now < nextRequestAt) {
            return Optional.empty();
        }
        nextRequestAt = now + REQUEST_SPACING_MILLIS;
        unanswered = Math.min(unanswered, MAX_RESEND_REQUESTS) + 1;
        return Optional.of(
                unanswered > MAX_RESEND_REQUESTS
                        ? new PopularityMessage.FullSetWanted(bucket, site)
                        : new PopularityMessage.ResendWanted(bucket, site, epoch()));
    }

    /** The missed deltas if it still has them all, and otherwise the set. */
    PopularityMessage resend(long afterEpoch) {
        List<Delta> missed = after(afterEpoch);
        return missed.size() >= epoch() - afterEpoch
                ? new PopularityMessage.PopularityResent(bucket, site, missed)
                : fullSet();
    }

    PopularityMessage fullSet() {
        return new PopularityMessage.FullSet(bucket, site, epoch(), edition.compress());
    }

    PopularityMessage broadcast(long afterEpoch) {
        return new PopularityMessage.PopularityChanges(bucket, site, epoch(), after(afterEpoch));
    }

    private List<Delta> after(long epoch) {
        return recent.stream().filter(delta -> delta.epoch() > epoch).toList();
    }
}
