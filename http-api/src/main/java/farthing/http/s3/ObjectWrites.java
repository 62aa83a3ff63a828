package farthing.http.s3;

import farthing.actors.api.Body;
import farthing.actors.api.BucketAccess;
import farthing.actors.api.ObjectService;
import farthing.http.body.Payload;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import farthing.http.wire.Response;
import farthing.protocols.data.Key;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.upload.Description;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.CompletionStage;

/** PutObject and DeleteObject. */
final class ObjectWrites {
    /** The most that one request may store: an object, a part or a copy. */
    static final long MAX_UPLOAD_BYTES = 5L << 30;

    private final ObjectService objects;
    private final Clock clock;

    ObjectWrites(ObjectService objects, Clock clock) {
        this.objects = objects;
        this.clock = clock;
    }

    CompletionStage<Response> put(S3Request request) {
        Exchange exchange = request.exchange();
        return store(request).thenApply(info -> {
            exchange.addHeader("ETag", '"' + info.etag() + '"');
            StoredHeaders.addChecksum(exchange, info.headers());
            return Response.empty(200);
        });
    }

    CompletionStage<Response> delete(S3Request request) {
        return objects.delete(request.toWrite(), request.key())
                .thenApply(request::valueOf)
                .thenApply(version -> Response.empty(204));
    }

    /** The body of an object or a part. A command that forgot its file would otherwise replace the value with nothing. */
    static Payload upload(S3Request request) {
        RequestHead head = request.head();
        if (head.header("content-length") == null && !head.isChunked()) {
            throw new HttpException(
                    ErrorCode.MISSING_CONTENT_LENGTH, "an upload needs a Content-Length, which is 0 for an empty one");
        }
        return request.payload(MAX_UPLOAD_BYTES);
    }

    /** A body that is known to fit in one register needs no stream, which would cost more than storing it. */
    private CompletionStage<ObjectInfo> store(S3Request request) {
        BucketAccess bucket = request.toWrite();
        Key key = request.key();
        Map<String, String> headers = StoredHeaders.of(request.head());
        Payload payload = upload(request);
        if (!payload.fitsIn(ObjectService.MAX_VALUE_BYTES)) {
            Body body = new Body(
                    payload.stream(request.exchange()),
                    headers,
                    () -> payload.finish().describe(clock.millis(), headers));
            return objects.transfers().put(bucket, key, body).thenApply(request::valueOf);
        }
        return payload.readWhole(request.exchange()).thenCompose(body -> {
            Description described = body.digests().describe(clock.millis(), headers);
            ObjectInfo info =
                    ObjectInfo.of(body.bytes(), described.etag(), described.modifiedMillis(), described.headers());
            return objects.put(bucket, key, info, body.bytes())
                    .thenApply(request::valueOf)
                    .thenApply(version -> info);
        });
    }
}
