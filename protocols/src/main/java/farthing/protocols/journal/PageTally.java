package farthing.protocols.journal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** What the voters' answers to one read request prove, over the range for which they all speak. */
final class PageTally {
    private final Voters voters;
    private final NavigableMap<Long, List<Vote>> votes = new TreeMap<>();
    private Snapshot snapshot = Snapshot.NONE;
    private long upTo = StreamPage.END;
    private int pages;

    PageTally(Voters voters) {
        this.voters = voters;
    }

    void add(StreamPage page) {
        pages++;
        upTo = Math.min(upTo, page.upTo());
        if (page.snapshot().sequence() > snapshot.sequence()) {
            snapshot = page.snapshot();
        }
        for (Vote vote : page.votes()) {
            votes.computeIfAbsent(vote.sequence(), sequence -> new ArrayList<>())
                    .add(vote);
        }
    }

    boolean hasMajority() {
        return pages >= voters.majority();
    }

    boolean hasAll() {
        return pages == voters.nodes().size();
    }

    Snapshot snapshot() {
        return snapshot;
    }

    long upTo() {
        return Math.max(upTo, snapshot.sequence());
    }

    List<Proposal> chosen() {
        return slots().values().stream().flatMap(slot -> winner(slot).stream()).toList();
    }

    /** The slots that may have been decided: no value has a majority, nor does a majority lack a vote. */
    List<Long> doubtful() {
        return slots().entrySet().stream()
                .filter(slot -> pages - slot.getValue().size() < voters.majority())
                .filter(slot -> winner(slot.getValue()).isEmpty())
                .map(Map.Entry::getKey)
                .toList();
    }

    private Map<Long, List<Vote>> slots() {
        return votes.subMap(snapshot.sequence(), false, upTo(), true);
    }

    private Optional<Proposal> winner(List<Vote> slot) {
        // One stray vote can be copied to a majority of new voters, so inherited votes prove nothing.
        return slot.stream()
                .filter(vote -> vote.ballot().generation() == voters.generation())
                .filter(vote -> count(slot, vote.ballot()) >= voters.majority())
                .map(Vote::proposal)
                .findFirst();
    }

    private static long count(List<Vote> slot, Ballot ballot) {
        return slot.stream().filter(vote -> vote.ballot().equals(ballot)).count();
    }
}
