package farthing.protocols.replica;

import farthing.protocols.data.Key;
import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Version;
import java.util.Map;

/**
 * What some records amount to.
 *
 * @param objects those that users see
 * @param valueBytes of the whole values, chunks included
 * @param storedBytes of the current records and payloads as this replica has them, before any compression
 */
public record Contents(long objects, long valueBytes, long storedBytes) {
    public static final Contents NONE = new Contents(0, 0, 0);

    /** A record's tags, times, marks and checksum, and its store's id. */
    private static final int RECORD_BYTES = 70;

    /** A payload's tag and checksums, and its store's id. */
    private static final int PAYLOAD_BYTES = 65;

    static Contents of(Key key, KeyRecord record, int payloadsNeeded) {
        if (record.isEmpty()) {
            return NONE;
        }
        Version version = record.current();
        ObjectInfo info = version.info();
        long stored = RECORD_BYTES + (long) key.bytes().size();
        if (info != null) {
            stored += info.etag().length();
            for (Map.Entry<String, String> header : info.headers().entrySet()) {
                stored += header.getKey().length() + header.getValue().length();
            }
        }
        if (record.held().contains(version.tag())) {
            stored += PAYLOAD_BYTES + key.bytes().size() + (version.size() + payloadsNeeded - 1) / payloadsNeeded;
        }
        return new Contents(info == null || key.isInternal() ? 0 : 1, version.size(), stored);
    }

    public Contents plus(Contents other) {
        return new Contents(objects + other.objects, valueBytes + other.valueBytes, storedBytes + other.storedBytes);
    }

    /** Two stores of one group hold the same objects, as far as each has got them, and both take up room. */
    public Contents withCopy(Contents other) {
        return new Contents(
                Math.max(objects, other.objects),
                Math.max(valueBytes, other.valueBytes),
                storedBytes + other.storedBytes);
    }

    Contents minus(Contents other) {
        return new Contents(objects - other.objects, valueBytes - other.valueBytes, storedBytes - other.storedBytes);
    }

    public static void write(RecordWriter out, Contents contents) {
        out.number(contents.objects).number(contents.valueBytes).number(contents.storedBytes);
    }

    public static Contents read(RecordReader in) {
        return new Contents(in.number(), in.number(), in.number());
    }
}
