package farthing.persistence.format;

import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.meter.Account;
import farthing.protocols.meter.Accounts;
import farthing.protocols.meter.Activity;
import farthing.protocols.meter.RecentSpend;
import farthing.protocols.meter.Spend;
import farthing.protocols.meter.Usage;
import farthing.protocols.register.Purpose;
import farthing.protocols.replica.Contents;
import java.util.Map;

/** The stored form of the meter's accounts. Rounds and round trips are measured afresh, and are not stored. */
public final class MeterFormats {
    private static final int VERSION = 1;

    private MeterFormats() {}

    public static byte[] encode(Accounts accounts) {
        return new RecordWriter(VERSION)
                .map(accounts.byNode(), ViewFormats::writeNode, MeterFormats::writeAccount)
                .finish();
    }

    public static Accounts decode(byte[] record) {
        return new Accounts(
                new RecordReader(record, VERSION, "meter").map(ViewFormats::readNode, MeterFormats::readAccount));
    }

    private static void writeAccount(RecordWriter out, Account account) {
        out.with(account.node(), ViewFormats::writeNode)
                .text(account.site())
                .number(account.version())
                .number(account.openedMillis())
                .map(account.bytesTo(), RecordWriter::text, RecordWriter::number)
                .map(account.buckets(), RecordWriter::number, MeterFormats::writeUsage)
                .optional(account.storageUsdPerGbMonth(), RecordWriter::decimal);
    }

    private static Account readAccount(RecordReader in) {
        return new Account(
                ViewFormats.readNode(in),
                in.text(),
                in.number(),
                in.number(),
                in.map(RecordReader::text, RecordReader::number),
                Map.of(),
                in.map(RecordReader::number, MeterFormats::readUsage),
                in.optional(RecordReader::decimal));
    }

    private static void writeUsage(RecordWriter out, Usage usage) {
        out.number(usage.version())
                .number(usage.requests())
                .map(
                        usage.sent(),
                        (to, purpose) -> to.text(purpose.name()),
                        (to, spend) -> to.number(spend.bytes()).decimal(spend.usd()))
                .decimal(usage.recent().usd())
                .number(usage.recent().atMillis())
                .map(usage.groups(), (to, index) -> to.number(index), Contents::write);
    }

    private static Usage readUsage(RecordReader in) {
        return new Usage(
                in.number(),
                in.number(),
                in.map(from -> Purpose.valueOf(from.text()), from -> new Spend(from.number(), from.decimal())),
                new RecentSpend(in.decimal(), in.number()),
                in.map(RecordReader::integer, Contents::read),
                Activity.NONE);
    }
}
