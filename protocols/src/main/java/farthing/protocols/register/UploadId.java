package farthing.protocols.register;

import java.util.HexFormat;
import java.util.Optional;

/** Names one attempt to store a large object. Ids sort by the time at which their uploads began. */
public record UploadId(long startedMillis, long random) {
    public static final int TEXT_LENGTH = 32;

    /** Empty unless the text is one that {@link #toString} gives. */
    public static Optional<UploadId> parse(String text) {
        return text.matches("[0-9a-f]{32}")
                ? Optional.of(new UploadId(
                        HexFormat.fromHexDigitsToLong(text, 0, 16), HexFormat.fromHexDigitsToLong(text, 16, 32)))
                : Optional.empty();
    }

    @Override
    public String toString() {
        return HexFormat.of().toHexDigits(startedMillis) + HexFormat.of().toHexDigits(random);
    }
}
