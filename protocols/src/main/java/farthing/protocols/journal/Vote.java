package farthing.protocols.journal;

/** A proposal that a voter accepted, or inherited from one that did. */
public record Vote(Ballot ballot, Proposal proposal) {
    public long sequence() {
        return proposal.sequence();
    }

    static Vote higher(Vote one, Vote other) {
        return other.ballot.isAbove(one.ballot) ? other : one;
    }
}
