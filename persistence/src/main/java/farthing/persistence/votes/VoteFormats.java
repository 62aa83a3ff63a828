package farthing.persistence.votes;

import farthing.persistence.format.ViewFormats;
import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.journal.Ballot;
import farthing.protocols.journal.Lineage;
import farthing.protocols.journal.Proposal;
import farthing.protocols.journal.Slot;
import farthing.protocols.journal.Snapshot;
import farthing.protocols.journal.Standing;
import farthing.protocols.journal.Ticket;
import farthing.protocols.journal.Vote;
import farthing.protocols.journal.Voters;

/** The stored form of each record. A stream's name and a sequence number are in the key alone. */
final class VoteFormats {
    private static final int VERSION = 1;

    private VoteFormats() {}

    static RecordWriter writer() {
        return new RecordWriter(VERSION);
    }

    /** Checks the record's checksum and version. */
    static RecordReader reader(byte[] record) {
        return new RecordReader(record, VERSION, "journal record");
    }

    static byte[] encode(Standing standing) {
        Lineage lineage = standing.lineage();
        return writer().number(lineage.generation())
                .list(lineage.voters().nodes(), ViewFormats::writeNode)
                .list(lineage.predecessors(), ViewFormats::writeNode)
                .flag(standing.open())
                .finish();
    }

    static Standing readStanding(RecordReader in) {
        Voters voters = new Voters(in.number(), in.list(ViewFormats::readNode));
        return new Standing(new Lineage(voters, in.list(ViewFormats::readNode)), in.flag());
    }

    static byte[] encode(Slot slot) {
        return writer().with(slot.promised(), VoteFormats::writeBallot)
                .optional(slot.vote(), VoteFormats::writeVote)
                .finish();
    }

    static Slot readSlot(RecordReader in, long sequence) {
        return new Slot(sequence, readBallot(in), in.optional(vote -> readVote(vote, sequence)));
    }

    static byte[] encode(Snapshot snapshot) {
        return writer().bytes(snapshot.bytes()).finish();
    }

    static Snapshot readSnapshot(RecordReader in, long sequence) {
        return new Snapshot(sequence, in.bytes());
    }

    private static void writeVote(RecordWriter out, Vote vote) {
        Ticket writer = vote.proposal().writer();
        out.with(vote.ballot(), VoteFormats::writeBallot)
                .with(writer.node(), ViewFormats::writeNode)
                .number(writer.boot())
                .number(writer.number())
                .bytes(vote.proposal().bytes());
    }

    private static Vote readVote(RecordReader in, long sequence) {
        Ballot ballot = readBallot(in);
        Ticket writer = new Ticket(ViewFormats.readNode(in), in.number(), in.number());
        return new Vote(ballot, new Proposal(sequence, writer, in.bytes()));
    }

    private static void writeBallot(RecordWriter out, Ballot ballot) {
        out.number(ballot.generation())
                .number(ballot.round())
                .with(ballot.node(), ViewFormats::writeNode)
                .number(ballot.boot());
    }

    private static Ballot readBallot(RecordReader in) {
        return new Ballot(in.number(), in.number(), ViewFormats.readNode(in), in.number());
    }
}
