package farthing.protocols.upload;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.UploadId;
import farthing.protocols.register.Version;
import java.util.HexFormat;
import java.util.Map;

/** One upload of one object, and the keys of its records. */
public record Upload(Key object, UploadId id) {
    static final String PROMISE = "promise-";
    static final String ACCEPT = "accept-";
    static final String WITHDRAWN = "withdrawn";
    static final String LEASE = "lease-";
    static final String REMINDER = "reminder-";
    private static final int SEGMENT_DIGITS = 16;

    /** The lowest bit of an id tells the two kinds apart. */
    static Upload begun(Key object, long wallMillis, long random, boolean multipart) {
        return new Upload(object, new UploadId(wallMillis, multipart ? random | 1 : random & ~1L));
    }

    /** What a record that says nothing beyond its name is written with. */
    static ObjectInfo blank(String etag) {
        return ObjectInfo.of(Bytes.EMPTY, etag, 0, Map.of());
    }

    static long segmentOf(Key chunk) {
        return HexFormat.fromHexDigitsToLong(Space.suffixOf(chunk), 0, SEGMENT_DIGITS);
    }

    boolean isMultipart() {
        return (id.random() & 1) != 0;
    }

    /** Whether a version of the object's key is this upload's manifest. */
    boolean made(Version version) {
        return id.equals(version.upload());
    }

    /** Written before any other record, and deleted once the upload's verdict has been carried out. */
    Key intent() {
        return isMultipart() ? Space.OPEN.key(this, "") : work("intent");
    }

    Key work(String name) {
        return Space.WORK.key(this, name);
    }

    Key part(int number) {
        return Space.PARTS.key(this, HexFormat.of().toHexDigits((short) number));
    }

    public Key chunk(long segment, int index) {
        return Space.CHUNKS.key(
                this, HexFormat.of().toHexDigits(segment) + HexFormat.of().toHexDigits(index));
    }
}
