package farthing.persistence.votes;

import farthing.protocols.data.RecordReader;

/**
 * Goes into every batch. LevelDB skips what it cannot read, and this shows afterwards whether it skipped anything.
 *
 * @param writes how many batches there have been
 * @param digest the sum of the fingerprints of all other records
 */
record Ledger(long writes, long digest) {
    static final Ledger EMPTY = new Ledger(0, 0);

    static Ledger read(RecordReader in) {
        return new Ledger(in.number(), in.fixed64());
    }

    byte[] encode() {
        return VoteFormats.writer().number(writes).fixed64(digest).finish();
    }
}
