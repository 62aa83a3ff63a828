package farthing.http.s3;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.Body;
import farthing.actors.api.BucketAccess;
import farthing.actors.api.ObjectService;
import farthing.http.body.Checksum;
import farthing.http.body.ChecksumAlgorithm;
import farthing.http.body.ChecksumScheme;
import farthing.http.body.Digests;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import farthing.http.wire.Response;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Found;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.upload.Description;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;

/** CopyObject and UploadPartCopy. The bytes pass through this node, and the copy shares nothing with its source. */
final class Copies {
    private static final String RANGE = CopySource.HEADER + "-range";
    private static final String DIRECTIVE = "x-amz-metadata-directive";

    private final ObjectService objects;
    private final Clock clock;

    Copies(ObjectService objects, Clock clock) {
        this.objects = objects;
        this.clock = clock;
    }

    CompletionStage<Response> copyObject(S3Request request) {
        RequestHead head = request.head();
        CopySource source = sourceOf(request);
        BucketAccess bucket = request.toWrite();
        Key key = request.key();
        Optional<Map<String, String>> replaced = replacedHeaders(head);
        Optional<ChecksumAlgorithm> asked = Optional.ofNullable(head.header(ChecksumScheme.ALGORITHM_HEADER))
                .map(ChecksumAlgorithm::named);
        if (head.header(RANGE) != null) {
            throw Query.invalid(RANGE + " is only for copying a part");
        }
        if (source.equals(new CopySource(bucket.name(), key))
                && replaced.isEmpty()
                && asked.isEmpty()
                && head.header("x-amz-storage-class") == null) {
            throw new HttpException(
                    ErrorCode.INVALID_REQUEST, "a copy of an object onto itself needs " + DIRECTIVE + ": REPLACE");
        }
        return find(request, source).thenCompose(found -> {
            ObjectInfo info = ObjectReads.infoOf(found);
            Digests digests =
                    new Digests(asked.or(() -> Checksum.in(info.headers()).map(Checksum::algorithm)));
            Map<String, String> headers = replaced.orElseGet(() -> StoredHeaders.withoutChecksums(info.headers()));
            return SlowAnswers.orErrorDocument(
                    request,
                    read(request, source, found, new ByteRange(0, info.size()))
                            .thenCompose(bytes -> objects.transfers().put(bucket, key, bodyOf(bytes, digests, headers)))
                            .thenApply(outcome -> objectResult(request.valueOf(outcome))));
        });
    }

    CompletionStage<Response> copyPart(S3Request request) {
        Query query = Query.of(request);
        int number = query.partNumber();
        CopySource source = sourceOf(request);
        BucketAccess bucket = request.toWrite();
        return objects.transfers()
                .findUpload(bucket, request.key(), query.uploadId())
                .thenApply(request::valueOf)
                .thenCompose(upload -> find(request, source).thenCompose(found -> {
                    ByteRange range =
                            rangeOf(request.head(), ObjectReads.infoOf(found).size());
                    Digests digests =
                            new Digests(ChecksumScheme.in(upload.headers()).map(ChecksumScheme::algorithm));
                    return SlowAnswers.orErrorDocument(
                            request,
                            read(request, source, found, range)
                                    .thenCompose(bytes -> objects.transfers()
                                            .putPart(bucket, upload, number, bodyOf(bytes, digests, Map.of())))
                                    .thenApply(outcome -> Xml.result("CopyPartResult")
                                            .description(
                                                    request.valueOf(outcome).description())
                                            .response(200)));
                }));
    }

    /** The empty body is read first, since a client may be waiting to be told to send it. */
    private CompletionStage<Found> find(S3Request request, CopySource source) {
        return request.readWhole(0)
                .thenCompose(empty -> objects.get(request.toRead(source.bucket()), source.key()))
                .thenApply(outcome -> {
                    Found found = request.valueOf(outcome, source.bucket());
                    ObjectInfo info = ObjectReads.infoOf(found);
                    Conditions conditions = new Conditions(request.head(), CopySource.HEADER + "-");
                    if (conditions.isUnexpected(info) || conditions.isKnown(info)) {
                        throw Conditions.unmet();
                    }
                    return found;
                });
    }

    private CompletionStage<Source<ByteString, ?>> read(
            S3Request request, CopySource source, Found found, ByteRange range) {
        if (range.length() > ObjectWrites.MAX_UPLOAD_BYTES) {
            throw new HttpException(
                    ErrorCode.INVALID_REQUEST,
                    "one request copies at most " + ObjectWrites.MAX_UPLOAD_BYTES + " bytes; copy in parts");
        }
        if (ObjectReads.infoOf(found).chunked() == null) {
            return completedFuture(Source.single(range.of(requireNonNull(found.value()))));
        }
        return objects.transfers()
                .read(request.toRead(source.bucket()), source.key(), found, range.start(), range.end())
                .thenApply(outcome -> request.valueOf(outcome, source.bucket()));
    }

    private Body bodyOf(Source<ByteString, ?> bytes, Digests digests, Map<String, String> headers) {
        return new Body(bytes.map(digests::add), headers, () -> digests.finish().describe(clock.millis(), headers));
    }

    private static CopySource sourceOf(S3Request request) {
        return CopySource.parse(requireNonNull(request.head().header(CopySource.HEADER)));
    }

    private static Optional<Map<String, String>> replacedHeaders(RequestHead head) {
        return switch (head.headers().getOrDefault(DIRECTIVE, "COPY")) {
            case "COPY" -> Optional.empty();
            case "REPLACE" -> Optional.of(StoredHeaders.of(head));
            default -> throw Query.invalid(DIRECTIVE + " must be COPY or REPLACE");
        };
    }

    private static ByteRange rangeOf(RequestHead head, long size) {
        String header = head.header(RANGE);
        return header == null
                ? new ByteRange(0, size)
                : ByteRange.parseExact(header, size)
                        .orElseThrow(() -> Query.invalid(
                                RANGE + " must be bytes=first-last, within the source's " + size + " bytes"));
    }

    private static Response objectResult(ObjectInfo info) {
        Xml xml = Xml.result("CopyObjectResult")
                .description(new Description(info.etag(), info.modifiedMillis(), info.headers()));
        Checksum.in(info.headers())
                .ifPresent(checksum ->
                        xml.element("ChecksumType", checksum.scheme().type()));
        return xml.response(200);
    }
}
