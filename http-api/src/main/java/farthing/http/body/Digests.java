package farthing.http.body;

import farthing.protocols.upload.Description;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.pekko.util.ByteString;

/** Computes what is kept of an object's or a part's bytes: their MD5, and at most one checksum. */
public final class Digests {
    private final Hasher md5 = Hasher.named("MD5");
    private final Optional<ChecksumAlgorithm> algorithm;
    private final Optional<Hasher> checksum;

    /** The ETag is the MD5 in hex. */
    public record Result(String etag, Optional<Checksum> checksum) {
        public Description describe(long modifiedMillis, Map<String, String> otherHeaders) {
            Map<String, String> headers = new HashMap<>(otherHeaders);
            checksum.ifPresent(kept -> headers.put(kept.algorithm().header(), kept.value()));
            return new Description(etag, modifiedMillis, headers);
        }
    }

    public Digests(Optional<ChecksumAlgorithm> algorithm) {
        this.algorithm = algorithm;
        this.checksum = algorithm.map(ChecksumAlgorithm::start);
    }

    /** The MD5 of the parts' MD5s, a dash, and their number. Each of their ETags must be hex. */
    public static String multipartEtag(List<String> partEtags) {
        Hasher hasher = Hasher.named("MD5");
        partEtags.forEach(etag -> hasher.add(HexFormat.of().parseHex(etag)));
        return HexFormat.of().formatHex(hasher.finish()) + "-" + partEtags.size();
    }

    /** Returns the piece, so that it can be a step of a stream. */
    public ByteString add(ByteString piece) {
        md5.add(piece);
        checksum.ifPresent(hasher -> hasher.add(piece));
        return piece;
    }

    public Result finish() {
        return new Result(
                HexFormat.of().formatHex(md5.finish()),
                algorithm.map(used -> Checksum.of(used, checksum.orElseThrow().finish())));
    }
}
