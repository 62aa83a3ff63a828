package farthing.protocols.register;

import org.jspecify.annotations.Nullable;

/**
 * One write of a key.
 *
 * @param info null for a tombstone
 */
public record Version(Tag tag, @Nullable ObjectInfo info) {
    /** A key that was never written reads like one deleted before all writes. */
    public static final Version NONE = new Version(Tag.ZERO, null);

    public boolean isTombstone() {
        return info == null;
    }

    public boolean isNone() {
        return tag.counter() == 0;
    }

    public long size() {
        return info == null ? 0 : info.valueSize();
    }

    /** The upload whose manifest this is, if it is one. */
    public @Nullable UploadId upload() {
        return info == null || info.chunked() == null ? null : info.chunked().upload();
    }
}
