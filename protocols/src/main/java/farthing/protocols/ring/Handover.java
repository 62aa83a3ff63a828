package farthing.protocols.ring;

import static java.util.Objects.requireNonNull;

import farthing.protocols.index.CacheKey;
import farthing.protocols.index.HashRange;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One end of a migration. The border between the two nodes moves a page at a time, so a key is never served by both, and
 * only the keys of one page wait.
 */
final class Handover {
    private static final int MAX_PAGE_KEYS = 1_024;
    private static final long MAX_PAGE_BYTES = 1 << 20;
    private static final long RESEND_MILLIS = 400;

    final Ring.Migration move;

    private final long term;
    private final Stock stock;
    private final CacheMessage.Post post;

    /** The source's keys that are still to go. They are listed once, since two of the indexes need a full scan. */
    private final NavigableSet<CacheKey> waiting = new TreeSet<>();

    /** The last hash that has left, or has arrived. */
    private long border;

    private CacheMessage.@Nullable CachePage unanswered;
    private long sentAt;

    Handover(long term, Ring.Migration move, Stock stock, CacheMessage.Post post) {
        this.term = term;
        this.move = move;
        this.stock = stock;
        this.post = post;
        this.border = move.range().first() - 1;
    }

    boolean hasPassed(long hash) {
        return move.range().contains(hash) && hash <= border;
    }

    boolean isSent() {
        return border == move.range().last() && unanswered == null;
    }

    void begin(long now) {
        waiting.addAll(stock.keysIn(move.range()));
        sendNext(now);
    }

    /** The source may have stored this key since it made its list. */
    void note(CacheKey key) {
        if (move.range().contains(key.hash()) && stock.chargeOf(key) > 0) {
            waiting.add(key);
        }
    }

    void resend(long now) {
        if (unanswered != null && now - sentAt >= RESEND_MILLIS) {
            sentAt = now;
            post.send(move.to().node(), unanswered);
        }
    }

    void stored(CacheMessage.CachePageStored answer, long now) {
        if (answer.term() == term && answer.since() == move.since() && unanswered != null && answer.last() == border) {
            unanswered = null;
            if (border < move.range().last()) {
                sendNext(now);
            }
        }
    }

    void receive(CacheMessage.CachePage page, long now) {
        if (page.term() == term && page.since() == move.since()) {
            if (page.range().first() - 1 == border) {
                stock.unpack(page, now);
                border = page.range().last();
            }
            post.send(move.from().node(), new CacheMessage.CachePageStored(term, move.since(), border));
        }
    }

    /** Keys with one hash stay on one page. */
    private void sendNext(long now) {
        List<CacheKey> keys = new ArrayList<>();
        long bytes = 0;
        long last = border;
        while (!waiting.isEmpty()
                && (waiting.first().hash() == last || (keys.size() < MAX_PAGE_KEYS && bytes < MAX_PAGE_BYTES))) {
            CacheKey key = requireNonNull(waiting.pollFirst());
            keys.add(key);
            bytes += stock.chargeOf(key);
            last = key.hash();
        }
        HashRange range =
                new HashRange(border + 1, waiting.isEmpty() ? move.range().last() : last);
        unanswered = stock.pack(term, move.since(), range, keys, now);
        border = range.last();
        sentAt = now;
        post.send(move.to().node(), unanswered);
    }
}
