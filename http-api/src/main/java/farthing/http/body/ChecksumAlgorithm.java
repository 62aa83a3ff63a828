package farthing.http.body;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.CRC32C;

/** The checksums that can be kept with an object. The constants have S3's names. */
public enum ChecksumAlgorithm {
    CRC32(4),
    CRC32C(4),
    CRC64NVME(8),
    SHA1(20),
    SHA256(32);

    public static final String HEADER_PREFIX = "x-amz-checksum-";

    private final int bytes;
    private final String header = HEADER_PREFIX + name().toLowerCase(Locale.ROOT);

    ChecksumAlgorithm(int bytes) {
        this.bytes = bytes;
    }

    public static ChecksumAlgorithm named(String name) {
        for (ChecksumAlgorithm algorithm : values()) {
            if (algorithm.name().equalsIgnoreCase(name)) {
                return algorithm;
            }
        }
        throw new HttpException(ErrorCode.NOT_IMPLEMENTED, "the checksum algorithm " + name + " is not implemented");
    }

    public String header() {
        return header;
    }

    public String element() {
        return "Checksum" + name();
    }

    int bytes() {
        return bytes;
    }

    Hasher start() {
        return switch (this) {
            case CRC32 -> hasherOf(new java.util.zip.CRC32());
            case CRC32C -> hasherOf(new java.util.zip.CRC32C());
            case CRC64NVME -> {
                Crc64Nvme crc = new Crc64Nvme();
                yield new Hasher(crc::update, () -> digestOf(crc.value()));
            }
            case SHA1 -> Hasher.named("SHA-1");
            case SHA256 -> Hasher.named("SHA-256");
        };
    }

    /** Empty unless this is a CRC. */
    Optional<CrcPolynomial> polynomial() {
        return switch (this) {
            case CRC32 -> Optional.of(new CrcPolynomial(0xEDB88320L, Integer.SIZE));
            case CRC32C -> Optional.of(new CrcPolynomial(0x82F63B78L, Integer.SIZE));
            case CRC64NVME -> Optional.of(new CrcPolynomial(Crc64Nvme.POLYNOMIAL, Long.SIZE));
            case SHA1, SHA256 -> Optional.empty();
        };
    }

    byte[] digestOf(long crc) {
        return Arrays.copyOfRange(ByteBuffer.allocate(Long.BYTES).putLong(crc).array(), Long.BYTES - bytes, Long.BYTES);
    }

    private Hasher hasherOf(java.util.zip.Checksum crc) {
        return new Hasher(crc::update, () -> digestOf(crc.getValue()));
    }
}
