package farthing.http.s3;

import farthing.actors.api.AdminService;
import farthing.http.body.XmlElement;
import farthing.http.wire.Catalogs;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.Response;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.directory.Bucket;
import farthing.protocols.policy.Policy;
import java.util.concurrent.CompletionStage;

/** The operations on buckets themselves. */
final class BucketOperations {
    /** What every bucket is said to be in. */
    static final String REGION = "us-east-1";

    private static final String CONFIGURATION = "CreateBucketConfiguration";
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
        return request.readWhole(MAX_CONFIGURATION_BYTES)
                .thenAccept(body -> requireConfiguration(body.bytes()))
                .thenCompose(checked -> admin.createBucket(
                        name, Policy.DEFAULT, request.principal().tenant()))
                .thenApply(ruling -> {
                    HttpException.requireSuccess(ruling);
                    request.exchange().addHeader("Location", "/" + name);
                    return Response.empty(200);
                });
    }

    CompletionStage<Response> head(S3Request request) {
        return Catalogs.bucket(admin, request.toRead()).thenApply(bucket -> {
            request.exchange().addHeader("x-amz-bucket-region", REGION);
            return Response.empty(200);
        });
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

    /** The region in a configuration means nothing here. Any other body is an upload that lacks its key. */
    private static void requireConfiguration(Bytes body) {
        if (body.size() == 0) {
            return;
        }
        if (!body.asUtf8().contains(CONFIGURATION)) {
            throw XmlElement.malformed(
                    "the body is not a " + CONFIGURATION + "; to store an object, PUT /{bucket}/{key}");
        }
        for (XmlElement setting : XmlElement.parse(body, CONFIGURATION).children()) {
            if (!setting.name().equals("LocationConstraint")) {
                throw Unsupported.notImplemented("creating a bucket with " + setting.name());
            }
        }
    }
}
