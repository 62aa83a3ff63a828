package farthing.http.s3;

import farthing.actors.api.Body;
import farthing.actors.api.BucketAccess;
import farthing.actors.api.ObjectService;
import farthing.http.body.ChecksumScheme;
import farthing.http.body.Payload;
import farthing.http.wire.Exchange;
import farthing.http.wire.Response;
import farthing.protocols.upload.Description;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletionStage;

/** CreateMultipartUpload, UploadPart and AbortMultipartUpload. */
final class MultipartUploads {
    private final ObjectService objects;
    private final Clock clock;

    MultipartUploads(ObjectService objects, Clock clock) {
        this.objects = objects;
        this.clock = clock;
    }

    CompletionStage<Response> create(S3Request request) {
        Map<String, String> scheme = ChecksumScheme.in(request.head().headers())
                .map(ChecksumScheme::headers)
                .orElse(Map.of());
        Map<String, String> headers = new HashMap<>(StoredHeaders.of(request.head()));
        headers.putAll(scheme);
        return objects.transfers()
                .createUpload(request.toWrite(), request.key(), headers)
                .thenApply(request::valueOf)
                .thenApply(id -> {
                    scheme.forEach(request.exchange()::addHeader);
                    return Xml.result("InitiateMultipartUploadResult")
                            .element("Bucket", request.bucket())
                            .element("Key", request.key())
                            .element("UploadId", id)
                            .response(200);
                });
    }

    CompletionStage<Response> putPart(S3Request request) {
        Exchange exchange = request.exchange();
        Query query = Query.of(request);
        int number = query.partNumber();
        BucketAccess bucket = request.toWrite();
        Payload payload = ObjectWrites.upload(request);
        return objects.transfers()
                .findUpload(bucket, request.key(), query.uploadId())
                .thenApply(request::valueOf)
                .thenCompose(upload -> {
                    ChecksumScheme.in(upload.headers()).ifPresent(scheme -> payload.require(scheme.algorithm()));
                    Body body = new Body(
                            payload.stream(exchange),
                            upload.headers(),
                            () -> payload.finish().describe(clock.millis(), Map.of()));
                    return objects.transfers().putPart(bucket, upload, number, body);
                })
                .thenApply(outcome -> {
                    Description part = request.valueOf(outcome).description();
                    exchange.addHeader("ETag", '"' + part.etag() + '"');
                    part.headers().forEach(exchange::addHeader);
                    return Response.empty(200);
                });
    }

    CompletionStage<Response> abort(S3Request request) {
        return objects.transfers()
                .abort(request.toWrite(), request.key(), Query.of(request).uploadId())
                .thenApply(request::valueOf)
                .thenApply(id -> Response.empty(204));
    }
}
