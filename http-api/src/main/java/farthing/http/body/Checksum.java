package farthing.http.body;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The checksum of an object or a part.
 *
 * @param value in Base64; a composite one ends in a dash and the number of parts
 */
public record Checksum(ChecksumAlgorithm algorithm, String value) {
    private static final Set<String> SETTINGS =
            Set.of(ChecksumScheme.ALGORITHM_HEADER, ChecksumScheme.TYPE_HEADER, "x-amz-checksum-mode");

    static Checksum of(ChecksumAlgorithm algorithm, byte[] digest) {
        return new Checksum(algorithm, Base64.getEncoder().encodeToString(digest));
    }

    /** The one in a request's headers, or in those that are stored. */
    public static Optional<Checksum> in(Map<String, String> headers) {
        List<Checksum> found = new ArrayList<>();
        headers.forEach((name, value) -> {
            if (name.startsWith(ChecksumAlgorithm.HEADER_PREFIX) && !SETTINGS.contains(name)) {
                found.add(new Checksum(
                        ChecksumAlgorithm.named(name.substring(ChecksumAlgorithm.HEADER_PREFIX.length())), value));
            }
        });
        if (found.size() > 1) {
            throw moreThanOne();
        }
        return found.stream().findFirst();
    }

    static HttpException moreThanOne() {
        return new HttpException(ErrorCode.INVALID_REQUEST, "a request may have only one x-amz-checksum- value");
    }

    public ChecksumScheme scheme() {
        return new ChecksumScheme(algorithm, value.contains("-"));
    }

    /** For a checksum that is first named when its upload is completed, with or without a type. */
    public ChecksumScheme likelyScheme(@Nullable String type) {
        boolean composite = value.contains("-")
                || algorithm.polynomial().isEmpty()
                || ChecksumScheme.COMPOSITE.equalsIgnoreCase(type);
        return new ChecksumScheme(algorithm, composite);
    }

    /** Clients may leave out a composite checksum's number of parts. */
    public boolean isNamedBy(Checksum declared) {
        return algorithm == declared.algorithm
                && (value.equals(declared.value) || value.startsWith(declared.value + "-"));
    }
}
