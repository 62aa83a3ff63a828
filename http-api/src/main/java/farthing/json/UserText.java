package farthing.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.protocols.data.InvalidInputException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Decodes a document as editors and shells save it: UTF-8 or UTF-16, with or without a byte-order mark. */
public final class UserText {
    public static final int MAX_BYTES = 2 * 1024 * 1024;

    private static final char BYTE_ORDER_MARK = 0xFEFF;

    private UserText() {}

    /** The text, with every line ending as a line feed. */
    public static String decode(byte[] bytes) {
        return decode(bytes, MAX_BYTES);
    }

    public static String decode(byte[] bytes, int maxBytes) {
        if (bytes.length > maxBytes) {
            throw new InvalidInputException("the text is larger than the limit of " + maxBytes + " bytes");
        }
        Charset charset = detect(bytes);
        CharBuffer decoded = CharBuffer.allocate(bytes.length);
        boolean malformed = charset.newDecoder()
                .decode(ByteBuffer.wrap(bytes), decoded, true)
                .isError();
        String text = decoded.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
        if (text.indexOf(0) >= 0) {
            throw new InvalidInputException(
                    "this is not UTF-8 or UTF-16 text, as it holds zero bytes; save it as UTF-8");
        }
        if (malformed) {
            long line = 1 + text.chars().filter(character -> character == '\n').count();
            throw new InvalidInputException("line " + line + " is not valid " + charset + "; save the text as UTF-8");
        }
        int start = 0;
        while (start < text.length() && text.charAt(start) == BYTE_ORDER_MARK) {
            start++;
        }
        return text.substring(start);
    }

    /** Our documents start with an ASCII character, so without a mark its zero byte gives UTF-16 away. */
    private static Charset detect(byte[] bytes) {
        if (bytes.length < 2) {
            return UTF_8;
        }
        int first = Byte.toUnsignedInt(bytes[0]);
        int second = Byte.toUnsignedInt(bytes[1]);
        if ((first == 0xFE && second == 0xFF) || first == 0) {
            return StandardCharsets.UTF_16BE;
        }
        return (first == 0xFF && second == 0xFE) || second == 0 ? StandardCharsets.UTF_16LE : UTF_8;
    }
}
