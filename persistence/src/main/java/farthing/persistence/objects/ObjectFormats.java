package farthing.persistence.objects;

import farthing.persistence.format.ViewFormats;
import farthing.protocols.data.Key;
import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.register.Chunked;
import farthing.protocols.register.Marks;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Tag;
import farthing.protocols.register.UploadId;
import farthing.protocols.register.Version;
import farthing.protocols.replica.Contents;
import farthing.protocols.replica.KeyRecord;
import farthing.protocols.replica.StoreTotals;
import farthing.protocols.view.View;

/** The stored form of a replica's values. */
final class ObjectFormats {
    private static final int VERSION = 1;

    // What a version of a key is.
    private static final int TOMBSTONE = 0;
    private static final int VALUE = 1;
    private static final int MANIFEST = 2;

    private ObjectFormats() {}

    static byte[] encodeRecord(KeyRecord record) {
        return new RecordWriter(VERSION)
                .with(record.current(), ObjectFormats::writeVersion)
                .number(record.marks().holders().bits())
                .number(record.marks().missing().bits())
                .list(record.held(), Tag::write)
                .list(
                        record.pending(),
                        (out, pending) -> out.with(pending.version(), ObjectFormats::writeVersion)
                                .number(pending.since()))
                .number(record.changedAt())
                .number(record.choreAt())
                .number(record.spareUntil())
                .finish();
    }

    static KeyRecord decodeRecord(byte[] bytes) {
        RecordReader in = new RecordReader(bytes, VERSION, "key record");
        return new KeyRecord(
                readVersion(in),
                new Marks(new Replicas(in.number()), new Replicas(in.number())),
                in.list(Tag::read),
                in.list(from -> new KeyRecord.Pending(readVersion(from), from.number())),
                in.number(),
                in.number(),
                in.number());
    }

    static byte[] encodePayload(Payload payload) {
        return new RecordWriter(VERSION)
                .fixed32(payload.crc32c())
                .bytes(payload.bytes())
                .finish();
    }

    static Payload decodePayload(byte[] bytes) {
        RecordReader in = new RecordReader(bytes, VERSION, "payload");
        int checksum = in.fixed32();
        return new Payload(in.bytes(), checksum);
    }

    static byte[] encodeFence(View view) {
        return new RecordWriter(VERSION).with(view, ViewFormats::writeView).finish();
    }

    static View decodeFence(byte[] bytes) {
        return ViewFormats.readView(new RecordReader(bytes, VERSION, "fence"));
    }

    static byte[] encodeTotals(StoreTotals totals) {
        return new RecordWriter(VERSION)
                .number(totals.floor())
                .number(totals.keys())
                .with(totals.contents(), Contents::write)
                .finish();
    }

    static StoreTotals decodeTotals(byte[] bytes) {
        RecordReader in = new RecordReader(bytes, VERSION, "store's totals");
        return new StoreTotals(in.number(), in.number(), Contents.read(in));
    }

    static byte[] encodeNumber(long number) {
        return new RecordWriter(VERSION).number(number).finish();
    }

    static long decodeNumber(byte[] bytes) {
        return new RecordReader(bytes, VERSION, "number").number();
    }

    static byte[] encodeGap(Gap gap) {
        return new RecordWriter(VERSION)
                .bytes(gap.after().bytes())
                .bytes(gap.before().bytes())
                .finish();
    }

    static Gap decodeGap(byte[] bytes) {
        RecordReader in = new RecordReader(bytes, VERSION, "gap");
        return new Gap(new Key(in.bytes()), new Key(in.bytes()));
    }

    private static void writeVersion(RecordWriter out, Version version) {
        Tag.write(out, version.tag());
        ObjectInfo info = version.info();
        if (info == null) {
            out.number(TOMBSTONE);
            return;
        }
        Chunked chunked = info.chunked();
        out.number(chunked == null ? VALUE : MANIFEST)
                .number(info.valueSize())
                .fixed32(info.crc32c())
                .text(info.etag())
                .number(info.modifiedMillis())
                .map(info.headers(), RecordWriter::text, RecordWriter::text);
        if (chunked != null) {
            out.number(chunked.upload().startedMillis())
                    .fixed64(chunked.upload().random())
                    .number(chunked.size());
        }
    }

    private static Version readVersion(RecordReader in) {
        Tag tag = Tag.read(in);
        int kind = in.integer();
        return new Version(
                tag,
                kind == TOMBSTONE
                        ? null
                        : new ObjectInfo(
                                in.number(),
                                in.fixed32(),
                                in.text(),
                                in.number(),
                                in.map(RecordReader::text, RecordReader::text),
                                kind == MANIFEST
                                        ? new Chunked(new UploadId(in.number(), in.fixed64()), in.number())
                                        : null));
    }
}
