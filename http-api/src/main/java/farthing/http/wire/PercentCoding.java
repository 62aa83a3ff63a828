package farthing.http.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;

/** Percent-encoded UTF-8. Unlike the JDK's decoders, this one refuses what it cannot decode exactly. */
public final class PercentCoding {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private PercentCoding() {}

    /** Takes one character for each byte of the request. A plus sign stays what it is. */
    public static String decode(String raw) {
        byte[] bytes = new byte[raw.length()];
        int length = 0;
        boolean ascii = true;
        int position = 0;
        while (position < raw.length()) {
            int next = raw.charAt(position++);
            if (next == '%') {
                next = escaped(raw, position);
                position += 2;
            }
            ascii &= next < 0x80;
            bytes[length++] = (byte) next;
        }
        if (ascii) {
            return length == raw.length() ? raw : new String(bytes, 0, length, US_ASCII);
        }
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, 0, length)).toString();
        } catch (CharacterCodingException malformed) {
            throw new HttpException(ErrorCode.INVALID_URI, "the URI is not valid UTF-8");
        }
    }

    /** Leaves slashes and the unreserved characters as they are. */
    public static String encode(String text) {
        StringBuilder encoded = new StringBuilder();
        for (byte next : text.getBytes(UTF_8)) {
            if (next > 0 && (Character.isLetterOrDigit(next) || "-._~/".indexOf(next) >= 0)) {
                encoded.append((char) next);
            } else {
                encoded.append('%').append(HEX.toHexDigits(next));
            }
        }
        return encoded.toString();
    }

    private static int escaped(String raw, int position) {
        if (position + 2 > raw.length()
                || !HexFormat.isHexDigit(raw.charAt(position))
                || !HexFormat.isHexDigit(raw.charAt(position + 1))) {
            throw new HttpException(
                    ErrorCode.INVALID_URI, "a % in the URI is not followed by two hex digits; write it as %25");
        }
        return HexFormat.fromHexDigits(raw, position, position + 2);
    }
}
