package farthing.protocols.upload;

import farthing.protocols.data.Key;
import farthing.protocols.register.UploadId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a bucket's multipart uploads, in order of key and then of id.
 *
 * @param uploads may be few or none even though more follow, since finished ones take up room for a while
 * @param resumeAfter where to go on, or null at the end
 */
public record OpenUploads(
        List<OpenUpload> uploads, @Nullable Position resumeAfter) {
    /**
     * A place in the order of uploads.
     *
     * @param key may be {@link Key#EMPTY} for the start, or a {@link Key#pastPrefix}
     * @param id null for the place after all uploads of the key
     */
    public record Position(Key key, @Nullable UploadId id) {}
}
