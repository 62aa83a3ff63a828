package farthing.http.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.actors.api.AdminService;
import farthing.http.wire.Catalogs;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.Response;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Permission;
import java.util.concurrent.CompletionStage;

/** The operations on buckets themselves. A tenant lists those that it owns or has a grant on. */
final class BucketOperations {
    private static final int MAX_CONFIGURATION_BYTES = 64 << 10;

    private final AdminService admin;

    BucketOperations(AdminService admin) {
        this.admin = admin;
    }

    CompletionStage<Response> create(S3Request request) {
        String name = request.bucket();
        try {
            Bucket.requireValidName(name);
        } catch (InvalidInputException invalid) {
            throw new HttpException(ErrorCode.INVALID_BUCKET_NAME, String.valueOf(invalid.getMessage()));
        }
        return request.exchange()
                .body(MAX_CONFIGURATION_BYTES)
                .thenAccept(BucketOperations::requireConfiguration)
                .thenCompose(
                        checked -> admin.createBucket(name, request.principal().tenant()))
                .thenApply(ruling -> {
                    HttpException.requireSuccess(ruling);
                    request.exchange().addHeader("Location", "/" + name);
                    return Response.empty(200);
                });
    }

    CompletionStage<Response> head(S3Request request) {
        return Catalogs.bucket(admin, request.toRead(request.bucket())).thenApply(bucket -> Response.empty(200));
    }

    /** An empty constraint stands for us-east-1. Any region is accepted in a signature. */
    CompletionStage<Response> location(S3Request request) {
        return head(request).thenApply(found -> Xml.result("LocationConstraint").response(200));
    }

    /** A configuration without a status says that versioning has never been on. */
    CompletionStage<Response> versioning(S3Request request) {
        return head(request)
                .thenApply(found -> Xml.result("VersioningConfiguration").response(200));
    }

    CompletionStage<Response> delete(S3Request request) {
        return admin.deleteBucket(request.bucket(), request.principal().tenant())
                .thenAccept(HttpException::requireSuccess)
                .thenApply(deleted -> Response.empty(204));
    }

    CompletionStage<Response> list(S3Request request) {
        return Catalogs.latest(admin).thenApply(catalog -> {
            Xml xml = Xml.result("ListAllMyBucketsResult");
            xml.open("Owner")
                    .element("ID", request.owner())
                    .element("DisplayName", request.owner())
                    .close();
            xml.open("Buckets");
            for (Bucket bucket : catalog.buckets().values()) {
                if (!request.principal().may(Permission.READ, catalog, bucket)) {
                    continue;
                }
                xml.open("Bucket")
                        .element("Name", bucket.name())
                        .element("CreationDate", Dates.forDocument(bucket.createdMillis()))
                        .close();
            }
            return xml.response(200);
        });
    }

    /** The region in a configuration means nothing here. Any other body is an upload that lacks its key. */
    private static void requireConfiguration(byte[] body) {
        if (body.length > 0 && !new String(body, UTF_8).contains("<CreateBucketConfiguration")) {
            throw new HttpException(
                    ErrorCode.MALFORMED_XML,
                    "the body is not a CreateBucketConfiguration; to store an object, PUT /{bucket}/{key}");
        }
    }
}
