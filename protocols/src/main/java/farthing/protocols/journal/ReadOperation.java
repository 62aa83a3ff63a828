package farthing.protocols.journal;

import farthing.protocols.journal.JournalMessage.ReadVotes;
import farthing.protocols.journal.JournalMessage.VotesRead;
import farthing.protocols.journal.JournalResult.Contents;
import farthing.protocols.journal.JournalResult.OfRead;
import farthing.protocols.journal.JournalResult.Unavailable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a stream from a majority, a page at a time, and finishes the slots that the answers leave in doubt. */
final class ReadOperation extends Operation<OfRead> {
    /** Further answers often settle a doubt, at less cost than two rounds of voting. */
    private static final long STRAGGLER_MILLIS = 200;

    private final String stream;
    private final List<JournalEntry> entries = new ArrayList<>();
    private @Nullable Snapshot snapshot;
    private long highest;

    /** This slot was chosen before the present pages were asked for, so a slot that they lack below it is unused. */
    private long gapsTrustedUpTo;

    /** No append that was written before the read began lies beyond this. */
    private long neededUpTo = StreamPage.END;

    ReadOperation(ClientState client, String stream, long after, long nowMillis, Consumer<OfRead> callback) {
        super(client, nowMillis, callback);
        this.stream = stream;
        this.highest = after;
    }

    @Override
    void begin(long nowMillis) {
        readAfter(highest, nowMillis);
    }

    @Override
    OfRead unavailable(Unavailable unavailable) {
        return unavailable;
    }

    private void readAfter(long after, long nowMillis) {
        PageTally tally = new PageTally(client.voters());
        askVoters(
                ticket -> new ReadVotes(ticket, client.lineage(), stream, after),
                (reply, replyMillis) -> count(tally, ((VotesRead) reply).page(), replyMillis),
                nowMillis);
    }

    private void count(PageTally tally, StreamPage page, long nowMillis) {
        tally.add(page);
        if (!tally.hasMajority()) {
            return;
        }
        if (tally.doubtful().isEmpty()) {
            takePage(tally, List.of(), nowMillis);
        } else if (tally.hasAll()) {
            settleDoubts(tally, nowMillis);
        } else {
            setAlarm(nowMillis + STRAGGLER_MILLIS, dueMillis -> settleDoubts(tally, dueMillis));
        }
    }

    private void settleDoubts(PageTally tally, long nowMillis) {
        Proposer.Sponsor sponsor = new Proposer.Sponsor() {
            @Override
            public @Nullable Proposal fill() {
                return null;
            }

            @Override
            public void chosen(List<Proposal> proposals, long chosenMillis) {
                takePage(tally, proposals, chosenMillis);
            }

            @Override
            public void trimmed(long trimmedMillis) {
                begin(trimmedMillis);
            }
        };
        new Proposer(this, stream, tally.doubtful(), sponsor).prepare(nowMillis);
    }

    private void takePage(PageTally tally, List<Proposal> settled, long nowMillis) {
        if (tally.snapshot().sequence() > highest) {
            snapshot = tally.snapshot();
            highest = snapshot.sequence();
            entries.clear();
        }
        List<Proposal> chosen = Stream.concat(tally.chosen().stream(), settled.stream())
                .sorted(Comparator.comparingLong(Proposal::sequence))
                .toList();
        long last = chosen.isEmpty() ? highest : chosen.get(chosen.size() - 1).sequence();
        if (tally.upTo() == StreamPage.END) {
            neededUpTo = Math.min(neededUpTo, last);
        }
        boolean whole = takeUntilGap(chosen);
        if (highest >= neededUpTo) {
            finish(new Contents(snapshot, List.copyOf(entries), highest));
        } else if (whole && tally.upTo() != StreamPage.END) {
            readAfter(tally.upTo(), nowMillis);
        } else {
            gapsTrustedUpTo = Math.max(gapsTrustedUpTo, last);
            begin(nowMillis);
        }
    }

    /** Voters answer at different times, so beside a live writer the pages can show a slot and miss the one before. */
    private boolean takeUntilGap(List<Proposal> chosen) {
        for (Proposal proposal : chosen) {
            if (proposal.sequence() > highest + 1 && proposal.sequence() > gapsTrustedUpTo) {
                return false;
            }
            entries.add(new JournalEntry(proposal.sequence(), proposal.bytes()));
            highest = proposal.sequence();
        }
        return true;
    }
}
