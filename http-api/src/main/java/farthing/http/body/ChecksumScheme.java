package farthing.http.body;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.protocols.upload.Part;
import java.math.BigInteger;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How a multipart upload's checksum comes from those of its parts.
 *
 * @param composite whether it is the checksum of their checksums, instead of that of all their bytes
 */
public record ChecksumScheme(ChecksumAlgorithm algorithm, boolean composite) {
    public static final String ALGORITHM_HEADER = "x-amz-checksum-algorithm";
    public static final String TYPE_HEADER = "x-amz-checksum-type";

    static final String COMPOSITE = "COMPOSITE";
    private static final String FULL_OBJECT = "FULL_OBJECT";

    public ChecksumScheme {
        if (composite && algorithm == ChecksumAlgorithm.CRC64NVME) {
            throw invalid("a CRC64NVME checksum cannot be " + COMPOSITE);
        }
    }

    /** The one that CreateMultipartUpload's headers ask for. */
    public static Optional<ChecksumScheme> in(Map<String, String> headers) {
        String name = headers.get(ALGORITHM_HEADER);
        String type = headers.get(TYPE_HEADER);
        if (name == null) {
            if (type != null) {
                throw invalid(TYPE_HEADER + " needs " + ALGORITHM_HEADER);
            }
            return Optional.empty();
        }
        ChecksumAlgorithm algorithm = ChecksumAlgorithm.named(name);
        if (type != null && !type.equalsIgnoreCase(COMPOSITE) && !type.equalsIgnoreCase(FULL_OBJECT)) {
            throw invalid(TYPE_HEADER + " must be " + COMPOSITE + " or " + FULL_OBJECT);
        }
        boolean composite = type == null ? algorithm != ChecksumAlgorithm.CRC64NVME : type.equalsIgnoreCase(COMPOSITE);
        if (!composite && algorithm.polynomial().isEmpty()) {
            throw invalid("the " + algorithm + " checksum of a multipart upload cannot be " + FULL_OBJECT);
        }
        return Optional.of(new ChecksumScheme(algorithm, composite));
    }

    public String type() {
        return composite ? COMPOSITE : FULL_OBJECT;
    }

    public Map<String, String> headers() {
        return Map.of(ALGORITHM_HEADER, algorithm.name(), TYPE_HEADER, type());
    }

    public Checksum combine(List<Part> parts) {
        if (composite) {
            Hasher hasher = algorithm.start();
            parts.forEach(part -> hasher.add(digestOf(part)));
            return new Checksum(algorithm, Base64.getEncoder().encodeToString(hasher.finish()) + "-" + parts.size());
        }
        CrcPolynomial polynomial = algorithm.polynomial().orElseThrow();
        long crc = 0;
        for (Part part : parts) {
            crc = polynomial.join(
                    crc,
                    new BigInteger(1, digestOf(part)).longValue(),
                    part.segment().size());
        }
        return Checksum.of(algorithm, algorithm.digestOf(crc));
    }

    private byte[] digestOf(Part part) {
        String value = part.description().headers().get(algorithm.header());
        if (value == null) {
            throw invalid("part " + part.number() + " was uploaded without a " + algorithm + " checksum");
        }
        return Base64.getDecoder().decode(value);
    }

    private static HttpException invalid(String reason) {
        return new HttpException(ErrorCode.INVALID_REQUEST, reason);
    }
}
