package farthing.actors.api;

import farthing.protocols.data.Key;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.UploadId;
import farthing.protocols.upload.Description;
import farthing.protocols.upload.OpenUpload;
import farthing.protocols.upload.OpenUploads;
import farthing.protocols.upload.Part;
import farthing.protocols.upload.Parts;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;

/** Objects of any size, as streams with backpressure. An upload that is not open gives {@link Failure#NO_UPLOAD}. */
public interface TransferService {
    /** Replaces the key's object atomically, once the whole body is stored. */
    CompletionStage<Outcome<ObjectInfo>> put(BucketAccess bucket, Key key, Body body);

    /**
     * The bytes from {@code start} to {@code end}, excluded, of what {@link ObjectService#get} has just found. The
     * stream outlives an overwrite or a delete. It may be run once or never, and fails with a {@link
     * TransferException}.
     */
    CompletionStage<Outcome<Source<ByteString, ?>>> read(
            BucketAccess bucket, Key key, Found found, long start, long end);

    CompletionStage<Outcome<UploadId>> createUpload(BucketAccess bucket, Key key, Map<String, String> headers);

    CompletionStage<Outcome<OpenUpload>> findUpload(BucketAccess bucket, Key key, UploadId upload);

    /** Stores or replaces a part of an upload that {@link #findUpload} has just found. */
    CompletionStage<Outcome<Part>> putPart(BucketAccess bucket, OpenUpload upload, int number, Body body);

    /** Up to {@code limit} (1 to {@link Part#MAX_NUMBER}) parts with numbers above {@code after}. */
    CompletionStage<Outcome<Parts>> listParts(BucketAccess bucket, Key key, UploadId upload, int after, int limit);

    /**
     * Makes parts from {@link #listParts} the key's object. If an abort, or a completion with another ETag, was
     * decided first, the upload counts as not open.
     */
    CompletionStage<Outcome<ObjectInfo>> complete(
            BucketAccess bucket, OpenUpload upload, List<Part> parts, Description description);

    /** If a completion was decided first, the upload counts as not open. */
    CompletionStage<Outcome<UploadId>> abort(BucketAccess bucket, Key key, UploadId upload);

    /** Up to {@code limit} (1 to 1,000) multipart uploads whose keys have the prefix. */
    CompletionStage<Outcome<OpenUploads>> listUploads(
            BucketAccess bucket, Key prefix, OpenUploads.Position after, int limit);
}
