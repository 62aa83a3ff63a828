package farthing.persistence.format;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.tiers.Heat;
import farthing.protocols.tiers.Table;
import farthing.protocols.tiers.TierSettings;
import java.util.Arrays;
import java.util.Map;

/** The stored form of the tiers' settings, and of tables' heat. */
public final class TierFormats {
    private static final int VERSION = 1;

    /** A key's beginning is enough to tell which tables took a vanished one's place. */
    private static final int KEY_BYTES = 64;

    private TierFormats() {}

    public static void writeSettings(RecordWriter out, TierSettings settings) {
        out.optional(settings.targetUsdPerGbMonth(), RecordWriter::decimal)
                .decimal(settings.resistance())
                .number(settings.halfLifeSeconds())
                .number(settings.migrationBytesPerSecond());
    }

    public static TierSettings readSettings(RecordReader in) {
        return new TierSettings(in.optional(RecordReader::decimal), in.decimal(), in.number(), in.number());
    }

    public static byte[] encodeHeats(Map<Table, Heat> heats) {
        return new RecordWriter(VERSION)
                .list(heats.entrySet(), (out, entry) -> {
                    Table table = entry.getKey();
                    out.text(table.column())
                            .text(table.name())
                            .number(table.level())
                            .number(table.bytes())
                            .bytes(head(table.first()))
                            .bytes(head(table.last()))
                            .flag(table.slow())
                            .decimal(entry.getValue().reads())
                            .decimal(entry.getValue().seconds());
                })
                .finish();
    }

    public static Map<Table, Heat> decodeHeats(byte[] record) {
        return new RecordReader(record, VERSION, "temperatures")
                .map(
                        in -> new Table(
                                in.text(), in.text(), in.integer(), in.number(), in.bytes(), in.bytes(), in.flag()),
                        in -> new Heat(in.decimal(), in.decimal()));
    }

    private static Bytes head(Bytes key) {
        return Bytes.wrap(Arrays.copyOf(key.array(), Math.min(KEY_BYTES, key.size())));
    }
}
