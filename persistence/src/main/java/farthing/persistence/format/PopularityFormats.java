package farthing.persistence.format;

import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.popularity.Delta;
import farthing.protocols.popularity.Edition;
import farthing.protocols.popularity.Ledger;

/** The stored form of a popularity synchronizer's events and snapshots. */
public final class PopularityFormats {
    private static final int VERSION = 1;

    private PopularityFormats() {}

    public static byte[] encodeEntry(Ledger.Entry entry) {
        return new RecordWriter(VERSION)
                .map(
                        entry.deltas(),
                        RecordWriter::number,
                        (out, delta) -> out.number(delta.epoch()).bytes(delta.turnover()))
                .list(entry.deleted(), RecordWriter::number)
                .finish();
    }

    public static Ledger.Entry decodeEntry(byte[] record) {
        RecordReader in = new RecordReader(record, VERSION, "change of popular values");
        return new Ledger.Entry(
                in.map(RecordReader::number, from -> new Delta(from.number(), from.bytes())),
                in.list(RecordReader::number));
    }

    public static byte[] encodeLedger(Ledger ledger) {
        return new RecordWriter(VERSION)
                .map(
                        ledger.editions(),
                        RecordWriter::number,
                        (out, edition) -> out.number(edition.epoch()).bytes(edition.compress()))
                .finish();
    }

    public static Ledger decodeLedger(byte[] record) {
        return new Ledger(new RecordReader(record, VERSION, "set of popular values")
                .map(RecordReader::number, from -> Edition.expand(from.number(), from.bytes())));
    }
}
