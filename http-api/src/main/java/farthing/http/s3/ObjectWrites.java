package farthing.http.s3;

import farthing.actors.api.BucketAccess;
import farthing.actors.api.ObjectService;
import farthing.http.wire.Response;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.register.ObjectInfo;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.CompletionStage;

/** PutObject and DeleteObject. */
final class ObjectWrites {
    private final ObjectService objects;
    private final Clock clock;

    ObjectWrites(ObjectService objects, Clock clock) {
        this.objects = objects;
        this.clock = clock;
    }

    CompletionStage<Response> put(S3Request request) {
        BucketAccess bucket = request.toWrite();
        Key key = request.key();
        Map<String, String> headers = StoredHeaders.of(request.head());
        return request.exchange().body(ObjectService.MAX_VALUE_BYTES).thenCompose(body -> {
            String etag = Checksums.verify(request.head(), body);
            Bytes value = Bytes.wrap(body);
            return objects.put(bucket, key, ObjectInfo.of(value, etag, clock.millis(), headers), value)
                    .thenApply(request::valueOf)
                    .thenApply(version -> {
                        request.exchange().addHeader("ETag", '"' + etag + '"');
                        return Response.empty(200);
                    });
        });
    }

    CompletionStage<Response> delete(S3Request request) {
        return objects.delete(request.toWrite(), request.key())
                .thenApply(request::valueOf)
                .thenApply(version -> Response.empty(204));
    }
}
