package farthing.protocols.journal;

import java.util.List;

/**
 * What one voter holds of a stream after some sequence number.
 *
 * @param snapshot has sequence 0 unless the voter has trimmed some of the slots asked for
 * @param upTo the last sequence number that the page speaks for
 */
public record StreamPage(String stream, Snapshot snapshot, List<Vote> votes, long upTo) {
    /** The {@code upTo} of a page that leaves nothing out. */
    static final long END = Long.MAX_VALUE;

    public StreamPage {
        votes = List.copyOf(votes);
    }
}
