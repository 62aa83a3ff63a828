package farthing.http.s3;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;

/** Checks a body against every digest that its request declares. */
final class Checksums {
    private static final String PREFIX = "x-amz-checksum-";
    private static final long CRC64_NVME_POLYNOMIAL = 0x9A6C9329AC4BC9B5L;
    private static final long[] CRC64_TABLE =
            LongStream.range(0, 256).map(Checksums::crc64OfByte).toArray();

    private Checksums() {}

    /** Returns the body's MD5 in hex, which is its ETag. */
    static String verify(RequestHead head, byte[] body) {
        byte[] md5 = digest("MD5", body);
        head.headers().forEach((name, declared) -> {
            switch (name) {
                case "content-md5" -> compare(name, declared, md5);
                case "x-amz-content-sha256" -> comparePayloadHash(declared, body);
                case PREFIX + "crc32" -> compare(name, declared, crc32(new CRC32(), body));
                case PREFIX + "crc32c" -> compare(name, declared, crc32(new CRC32C(), body));
                case PREFIX + "crc64nvme" -> compare(name, declared, crc64(body));
                case PREFIX + "sha1" -> compare(name, declared, digest("SHA-1", body));
                case PREFIX + "sha256" -> compare(name, declared, digest("SHA-256", body));
                case PREFIX + "algorithm", PREFIX + "mode", PREFIX + "type" -> {}
                default -> {
                    if (name.startsWith(PREFIX)) {
                        throw Unsupported.notImplemented("the header " + name);
                    }
                }
            }
        });
        return HexFormat.of().formatHex(md5);
    }

    private static void compare(String header, String declared, byte[] actual) {
        byte[] expected = base64(declared);
        if (expected.length != actual.length) {
            throw new HttpException(ErrorCode.INVALID_DIGEST, header + " is not " + actual.length + " bytes in Base64");
        }
        if (!Arrays.equals(expected, actual)) {
            throw new HttpException(ErrorCode.BAD_DIGEST, "the body does not match " + header);
        }
    }

    private static void comparePayloadHash(String declared, byte[] body) {
        if (!declared.equals("UNSIGNED-PAYLOAD")
                && !declared.equalsIgnoreCase(HexFormat.of().formatHex(digest("SHA-256", body)))) {
            throw new HttpException(ErrorCode.CONTENT_SHA256_MISMATCH, "the body does not match x-amz-content-sha256");
        }
    }

    private static byte[] base64(String text) {
        try {
            return Base64.getDecoder().decode(text);
        } catch (IllegalArgumentException malformed) {
            return new byte[0];
        }
    }

    private static byte[] digest(String algorithm, byte[] body) {
        try {
            return MessageDigest.getInstance(algorithm).digest(body);
        } catch (NoSuchAlgorithmException missing) {
            throw new IllegalStateException(missing);
        }
    }

    private static byte[] crc32(Checksum checksum, byte[] body) {
        checksum.update(body);
        return ByteBuffer.allocate(Integer.BYTES)
                .putInt((int) checksum.getValue())
                .array();
    }

    private static byte[] crc64(byte[] body) {
        long crc = -1;
        for (byte next : body) {
            crc = CRC64_TABLE[(int) (crc ^ next) & 0xFF] ^ (crc >>> 8);
        }
        return ByteBuffer.allocate(Long.BYTES).putLong(~crc).array();
    }

    private static long crc64OfByte(long value) {
        long crc = value;
        for (int bit = 0; bit < Byte.SIZE; bit++) {
            crc = (crc >>> 1) ^ ((crc & 1) == 0 ? 0 : CRC64_NVME_POLYNOMIAL);
        }
        return crc;
    }
}
