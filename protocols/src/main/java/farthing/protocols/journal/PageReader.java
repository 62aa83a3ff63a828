package farthing.protocols.journal;

import static java.util.Objects.requireNonNull;

import farthing.protocols.journal.JournalMessage.VotesCopied;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one page from a store. The page ends with the record that uses up its budget. */
final class PageReader {
    /** Stands for a record's ballot, writer and framing, and so bounds the count of small records too. */
    private static final int RECORD_OVERHEAD_BYTES = 128;

    private final VoteStore store;
    private long leftBytes;

    PageReader(VoteStore store, int budgetBytes) {
        this.store = store;
        this.leftBytes = budgetBytes;
    }

    StreamPage readStream(String stream, long after) {
        Snapshot snapshot = Snapshot.NONE;
        if (store.trimmedUpTo(stream) > after) {
            snapshot = requireNonNull(store.snapshot(stream));
            leftBytes -= RECORD_OVERHEAD_BYTES + snapshot.bytes().size();
        }
        List<Vote> votes = new ArrayList<>();
        long upTo = Math.max(after, snapshot.sequence());
        for (Slot slot = store.slotAfter(stream, upTo); slot != null; slot = store.slotAfter(stream, upTo)) {
            if (leftBytes <= 0) {
                return new StreamPage(stream, snapshot, votes, upTo);
            }
            leftBytes -= RECORD_OVERHEAD_BYTES;
            if (slot.vote() != null) {
                votes.add(slot.vote());
                leftBytes -= slot.vote().proposal().bytes().size();
            }
            upTo = slot.sequence();
        }
        return new StreamPage(stream, snapshot, votes, StreamPage.END);
    }

    VotesCopied readAll(Standing standing, CopyCursor cursor) {
        List<StreamPage> pages = new ArrayList<>();
        CopyCursor next = cursor;
        while (next != null && leftBytes > 0) {
            StreamPage page = readStream(next.stream(), next.after());
            pages.add(page);
            leftBytes -= page.stream().length();
            next = following(page);
        }
        return new VotesCopied(
                standing.lineage(),
                cursor,
                standing.open(),
                List.copyOf(pages),
                next != null,
                next == null ? cursor : next);
    }

    private @Nullable CopyCursor following(StreamPage page) {
        if (page.upTo() != StreamPage.END) {
            return new CopyCursor(page.stream(), page.upTo());
        }
        String stream = store.streamAfter(page.stream());
        return stream == null ? null : new CopyCursor(stream, 0);
    }
}
