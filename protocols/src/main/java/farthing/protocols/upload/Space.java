package farthing.protocols.upload;

import static java.nio.charset.StandardCharsets.US_ASCII;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.register.UploadId;
import java.nio.ByteBuffer;

/**
 * The four ranges of internal keys. Each key is the space's byte, the object's key, a zero, the upload's id and a
 * suffix, so that a record names the only object that can need it. Stored data depends on this form.
 */
enum Space {
    /** Records of uploads that are under way, leased, or due to be looked at by the collector. */
    WORK(Key.BOOKKEEPING),
    /** The intents of multipart uploads. */
    OPEN(0xF9),
    PARTS(0xFA),
    CHUNKS(Key.CHUNK);

    private static final byte PAST = (byte) 0xFF;

    private final byte first;

    Space(int first) {
        this.first = (byte) first;
    }

    Key all() {
        return under(Key.EMPTY);
    }

    /** The prefix of the records of all objects with a prefix. Raising each byte by one keeps the order and frees zero. */
    Key under(Key objectPrefix) {
        byte[] plain = objectPrefix.bytes().array();
        byte[] shifted = new byte[1 + plain.length];
        shifted[0] = first;
        for (int index = 0; index < plain.length; index++) {
            shifted[1 + index] = plain[index] == PAST ? PAST : (byte) (plain[index] + 1);
        }
        return new Key(Bytes.wrap(shifted));
    }

    Key key(Upload upload, String suffix) {
        return followedBy(upload.object(), upload.id() + suffix);
    }

    Key position(OpenUploads.Position position) {
        return position.id() == null
                ? followedBy(position.key(), "").pastPrefix()
                : followedBy(position.key(), position.id().toString());
    }

    static Upload uploadOf(Key key) {
        byte[] bytes = key.bytes().array();
        int end = endOfObject(bytes);
        byte[] plain = new byte[end - 1];
        for (int index = 0; index < plain.length; index++) {
            plain[index] = (byte) (bytes[1 + index] - 1);
        }
        String id = new String(bytes, end + 1, UploadId.TEXT_LENGTH, US_ASCII);
        return new Upload(new Key(Bytes.wrap(plain)), UploadId.parse(id).orElseThrow());
    }

    static String suffixOf(Key key) {
        byte[] bytes = key.bytes().array();
        int start = endOfObject(bytes) + 1 + UploadId.TEXT_LENGTH;
        return new String(bytes, start, bytes.length - start, US_ASCII);
    }

    private Key followedBy(Key object, String text) {
        byte[] start = under(object).bytes().array();
        byte[] rest = text.getBytes(US_ASCII);
        return new Key(Bytes.wrap(ByteBuffer.allocate(start.length + 1 + rest.length)
                .put(start)
                .put((byte) 0)
                .put(rest)
                .array()));
    }

    private static int endOfObject(byte[] key) {
        int end = 1;
        while (key[end] != 0) {
            end++;
        }
        return end;
    }
}
