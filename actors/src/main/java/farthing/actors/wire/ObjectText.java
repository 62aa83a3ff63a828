package farthing.actors.wire;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.util.HexFormat;
import java.util.List;

/** Shortens an object's ETag and headers, which every replica's answer to a read repeats. Any text comes back as it was. */
final class ObjectText {
    private static final int PLAIN = 0;
    private static final int MD5 = 1;
    private static final int FIRST_COMMON = 2;
    private static final int MD5_BYTES = 16;

    /** A text's code is its place here, so new ones go at the end. */
    private static final List<String> COMMON = List.of(
            "content-type",
            "cache-control",
            "content-disposition",
            "content-encoding",
            "x-amz-checksum-crc32",
            "x-amz-checksum-crc32c",
            "x-amz-checksum-crc64nvme",
            "x-amz-checksum-sha1",
            "x-amz-checksum-sha256",
            "application/octet-stream",
            "binary/octet-stream",
            "application/json",
            "application/x-www-form-urlencoded",
            "text/plain",
            "image/jpeg",
            "image/png");

    private ObjectText() {}

    static void write(Output out, String text) {
        int common = COMMON.indexOf(text);
        if (common >= 0) {
            out.writeVarInt(FIRST_COMMON + common, true);
        } else if (isMd5(text)) {
            out.writeVarInt(MD5, true);
            out.writeBytes(HexFormat.of().parseHex(text));
        } else {
            out.writeVarInt(PLAIN, true);
            out.writeString(text);
        }
    }

    static String read(Input in) {
        int code = in.readVarInt(true);
        return switch (code) {
            case PLAIN -> in.readString();
            case MD5 -> HexFormat.of().formatHex(in.readBytes(MD5_BYTES));
            default -> COMMON.get(code - FIRST_COMMON);
        };
    }

    /** Upper-case digits would come back in lower case. */
    private static boolean isMd5(String text) {
        boolean digits = text.length() == 2 * MD5_BYTES;
        for (int index = 0; digits && index < text.length(); index++) {
            char digit = text.charAt(index);
            digits = (digit >= '0' && digit <= '9') || (digit >= 'a' && digit <= 'f');
        }
        return digits;
    }
}
