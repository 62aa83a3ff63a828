package farthing.http.s3;

import farthing.http.body.Checksum;
import farthing.http.body.ChecksumAlgorithm;
import farthing.http.body.Digests;
import farthing.http.body.XmlElement;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.protocols.data.Bytes;
import farthing.protocols.upload.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The parts that a CompleteMultipartUpload names, and S3's rules for them. */
final class PartList {
    private static final long MIN_PART_BYTES = 5 << 20;
    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,9}");
    private static final Pattern ETAG = Pattern.compile("[0-9a-f]{32}");

    private final List<Named> named;

    private record Named(int number, String etag, List<Checksum> checksums) {}

    private PartList(List<Named> named) {
        this.named = named;
    }

    static PartList parse(Bytes document) {
        List<XmlElement> elements =
                XmlElement.parse(document, "CompleteMultipartUpload").children("Part");
        if (elements.isEmpty() || elements.size() > Part.MAX_NUMBER) {
            throw XmlElement.malformed("an upload must have from 1 to " + Part.MAX_NUMBER + " parts");
        }
        List<Named> named = elements.stream().map(PartList::namedBy).toList();
        for (int index = 1; index < named.size(); index++) {
            if (named.get(index).number() <= named.get(index - 1).number()) {
                throw new HttpException(ErrorCode.INVALID_PART_ORDER, "the parts must be in rising order of number");
            }
        }
        return new PartList(named);
    }

    /** That of the object which these parts make. */
    String etag() {
        return Digests.multipartEtag(named.stream().map(Named::etag).toList());
    }

    /** The named ones among the parts that are stored. */
    List<Part> choose(List<Part> stored) {
        Map<Integer, Part> byNumber = stored.stream().collect(Collectors.toMap(Part::number, part -> part));
        List<Part> chosen = named.stream()
                .map(wanted -> requireMatch(wanted, byNumber.get(wanted.number())))
                .toList();
        for (Part part : chosen.subList(0, chosen.size() - 1)) {
            if (part.segment().size() < MIN_PART_BYTES) {
                throw new HttpException(
                        ErrorCode.ENTITY_TOO_SMALL,
                        "part " + part.number() + " has " + part.segment().size()
                                + " bytes, and each but the last needs " + MIN_PART_BYTES);
            }
        }
        return chosen;
    }

    private static Named namedBy(XmlElement part) {
        String number = part.requiredText("PartNumber").strip();
        if (!NUMBER.matcher(number).matches()) {
            throw XmlElement.malformed("a PartNumber is not a whole number");
        }
        String etag = part.requiredText("ETag").strip().replace("\"", "").toLowerCase(Locale.ROOT);
        if (!ETAG.matcher(etag).matches()) {
            throw invalidPart(Integer.parseInt(number), "has no such ETag");
        }
        List<Checksum> checksums = new ArrayList<>();
        for (ChecksumAlgorithm algorithm : ChecksumAlgorithm.values()) {
            part.text(algorithm.element())
                    .filter(value -> !value.isBlank())
                    .ifPresent(value -> checksums.add(new Checksum(algorithm, value.strip())));
        }
        return new Named(Integer.parseInt(number), etag, checksums);
    }

    private static Part requireMatch(Named wanted, @Nullable Part stored) {
        if (stored == null) {
            throw invalidPart(wanted.number(), "has not been uploaded");
        }
        if (!stored.description().etag().equals(wanted.etag())) {
            throw invalidPart(wanted.number(), "has another ETag");
        }
        for (Checksum checksum : wanted.checksums()) {
            if (!checksum.value()
                    .equals(stored.description()
                            .headers()
                            .get(checksum.algorithm().header()))) {
                throw invalidPart(wanted.number(), "does not have that " + checksum.algorithm() + " checksum");
            }
        }
        return stored;
    }

    private static HttpException invalidPart(int number, String defect) {
        return new HttpException(ErrorCode.INVALID_PART, "part " + number + " " + defect);
    }
}
