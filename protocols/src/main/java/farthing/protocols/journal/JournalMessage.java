package farthing.protocols.journal;

import farthing.protocols.node.Message;
import java.util.List;

/** What the journal's clients and voters send each other. */
public sealed interface JournalMessage extends Message {
    /** Goes to a node's {@link Voter}. Each says which voters its sender knows, so that news spreads with use. */
    sealed interface ToVoter extends JournalMessage {
        Lineage lineage();
    }

    /** Goes to a node's {@link JournalClient}, in answer to the request with the same ticket. */
    sealed interface ToClient extends JournalMessage {
        Ticket ticket();
    }

    /** What a client asks of a voter. */
    sealed interface ClientRequest extends ToVoter {
        Ticket ticket();
    }

    /** Asks for a promise in each of the slots. */
    record Prepare(Ticket ticket, Lineage lineage, String stream, Ballot ballot, List<Long> sequences)
            implements ClientRequest {}

    /** Asks for a vote for each of the proposals. */
    record Accept(Ticket ticket, Lineage lineage, String stream, Ballot ballot, List<Proposal> proposals)
            implements ClientRequest {}

    record ReadVotes(Ticket ticket, Lineage lineage, String stream, long after) implements ClientRequest {}

    record SaveSnapshot(Ticket ticket, Lineage lineage, String stream, Snapshot snapshot) implements ClientRequest {}

    /** Any node acknowledges this once it has stored the lineage. */
    record StoreLineage(Ticket ticket, Lineage lineage) implements ClientRequest {}

    /** Only an open voter acknowledges this. */
    record ConfirmOpen(Ticket ticket, Lineage lineage) implements ClientRequest {}

    record Acknowledged(Ticket ticket) implements ToClient {}

    record Promised(Ticket ticket, List<Vote> votes) implements ToClient {}

    record Outbid(Ticket ticket, Ballot promised) implements ToClient {}

    /** A snapshot has replaced one of the slots. */
    record Trimmed(Ticket ticket) implements ToClient {}

    record VotesRead(Ticket ticket, StreamPage page) implements ToClient {}

    record NewerVoters(Ticket ticket, Lineage lineage) implements ToClient {}

    record AnnounceVoters(Lineage lineage) implements ToVoter {}

    record VoterOpened(Lineage lineage) implements ToVoter {}

    record CopyVotes(Lineage lineage, CopyCursor cursor, boolean onlyIfOpen) implements ToVoter {}

    /**
     * A page of all that the sender holds, read after it stored {@code lineage}.
     *
     * @param open whether the sender was open in that generation
     * @param next where the next page starts, if there is {@code more}
     */
    record VotesCopied(
            Lineage lineage, CopyCursor cursor, boolean open, List<StreamPage> streams, boolean more, CopyCursor next)
            implements ToVoter {}
}
