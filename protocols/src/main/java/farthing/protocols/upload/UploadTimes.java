package farthing.protocols.upload;

import java.time.Duration;

/**
 * The pace of collection.
 *
 * @param lease how long a silent node's uploads and downloads are still waited for
 * @param grace far longer than any request or message lives
 * @param auditInterval the pause between two passes over all of a bucket's chunks
 */
public record UploadTimes(Duration lease, Duration grace, Duration auditInterval) {}
