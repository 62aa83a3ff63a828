package farthing.protocols.upload;

import farthing.protocols.data.Key;
import farthing.protocols.register.UploadId;
import java.util.Map;

/**
 * A multipart upload that has been neither completed nor aborted.
 *
 * @param headers as given when it was created
 */
public record OpenUpload(Key key, UploadId id, Map<String, String> headers) {}
