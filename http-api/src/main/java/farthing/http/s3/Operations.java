package farthing.http.s3;

import farthing.actors.api.ObjectService;
import farthing.http.wire.Response;
import java.time.Clock;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/**
 * The table of what is built. A request is served only if its operation knows every one of its query parameters, so
 * a subresource that is not built is never taken for the object or the bucket itself.
 */
final class Operations {
    private static final String METHODS = "GET, HEAD, PUT, POST, DELETE";
    private static final Set<String> PART = Set.of("uploadId", "partNumber");

    private final BucketOperations buckets;
    private final ObjectReads reads;
    private final ObjectWrites writes;
    private final Copies copies;
    private final BatchDeletes batches;
    private final Listings listings;
    private final MultipartUploads uploads;
    private final Completions completions;
    private final UploadListings uploadListings;

    private record Operation(Set<String> parameters, Function<S3Request, CompletionStage<Response>> handler) {}

    Operations(ObjectService objects, BucketOperations buckets, Clock clock) {
        this.buckets = buckets;
        this.reads = new ObjectReads(objects);
        this.writes = new ObjectWrites(objects, clock);
        this.copies = new Copies(objects, clock);
        this.batches = new BatchDeletes(objects);
        this.listings = new Listings(objects, clock);
        this.uploads = new MultipartUploads(objects, clock);
        this.completions = new Completions(objects, clock);
        this.uploadListings = new UploadListings(objects, clock);
    }

    /** For a request whose path names a bucket. */
    CompletionStage<Response> run(S3Request request) {
        Query query = Query.of(request);
        Operation operation = request.hasKey() ? onObject(request, query) : onBucket(request, query);
        Unsupported.refuse(request.head(), operation.parameters(), isCopy(request));
        if (query.namesVersion()) {
            request.exchange().addHeader("x-amz-version-id", Query.NULL_VERSION);
        }
        return operation.handler().apply(request);
    }

    private static boolean isCopy(S3Request request) {
        return request.hasKey()
                && request.head().method().equals("PUT")
                && request.head().header(CopySource.HEADER) != null;
    }

    private Operation onObject(S3Request request, Query query) {
        boolean ofUpload = query.has("uploadId");
        return switch (request.head().method()) {
            case "GET" -> {
                if (query.has("tagging")) {
                    yield new Operation(Set.of("tagging", "versionId"), reads::tags);
                }
                yield ofUpload
                        ? new Operation(UploadListings.PART_PARAMETERS, uploadListings::listParts)
                        : new Operation(ObjectReads.PARAMETERS, reads::read);
            }
            case "HEAD" -> new Operation(ObjectReads.PARAMETERS, reads::read);
            case "PUT" -> {
                boolean copying = isCopy(request);
                yield ofUpload
                        ? new Operation(PART, copying ? copies::copyPart : uploads::putPart)
                        : new Operation(Set.of(), copying ? copies::copyObject : writes::put);
            }
            case "POST" -> {
                if (!ofUpload && !query.has("uploads")) {
                    throw Unsupported.notImplemented("POST to a key without ?uploads or ?uploadId");
                }
                yield ofUpload
                        ? new Operation(Set.of("uploadId"), completions::complete)
                        : new Operation(Set.of("uploads"), uploads::create);
            }
            case "DELETE" ->
                ofUpload
                        ? new Operation(Set.of("uploadId"), uploads::abort)
                        : new Operation(Set.of("versionId"), writes::delete);
            default -> throw request.exchange().methodNotAllowed(METHODS);
        };
    }

    private Operation onBucket(S3Request request, Query query) {
        return switch (request.head().method()) {
            case "GET" -> bucketRead(query);
            case "HEAD" -> new Operation(Set.of(), buckets::head);
            case "PUT" -> new Operation(Set.of(), buckets::create);
            case "DELETE" -> new Operation(Set.of(), buckets::delete);
            case "POST" -> {
                if (!query.has("delete")) {
                    throw Unsupported.notImplemented("POST to a bucket without ?delete");
                }
                yield new Operation(Set.of("delete"), batches::delete);
            }
            default -> throw request.exchange().methodNotAllowed(METHODS);
        };
    }

    private Operation bucketRead(Query query) {
        if (query.has("location")) {
            return new Operation(Set.of("location"), buckets::location);
        }
        if (query.has("versioning")) {
            return new Operation(Set.of("versioning"), buckets::versioning);
        }
        if (query.has("versions")) {
            return new Operation(Listings.VERSION_PARAMETERS, listings::listVersions);
        }
        if (query.has("uploads")) {
            return new Operation(UploadListings.UPLOAD_PARAMETERS, uploadListings::listUploads);
        }
        return new Operation(Listings.PARAMETERS, listings::list);
    }
}
