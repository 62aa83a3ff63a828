package farthing.http.s3;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.ObjectService;
import farthing.http.body.Checksum;
import farthing.http.body.ChecksumScheme;
import farthing.http.body.Digests;
import farthing.http.body.Payload;
import farthing.http.body.XmlElement;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.PercentCoding;
import farthing.http.wire.RequestHead;
import farthing.http.wire.Response;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.Chunked;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.UploadId;
import farthing.protocols.upload.Description;
import farthing.protocols.upload.OpenUpload;
import farthing.protocols.upload.Part;
import farthing.protocols.upload.Parts;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** CompleteMultipartUpload. */
final class Completions {
    private static final String OBJECT_SIZE = "x-amz-mp-object-size";

    private final ObjectService objects;
    private final Clock clock;

    Completions(ObjectService objects, Clock clock) {
        this.objects = objects;
        this.clock = clock;
    }

    CompletionStage<Response> complete(S3Request request) {
        UploadId id = Query.of(request).uploadId();
        return Payload.ofPartList(request.head().headers(), request.chunkSignatures(), XmlElement.MAX_DOCUMENT_BYTES)
                .readWhole(request.exchange())
                .thenApply(body -> PartList.parse(body.bytes()))
                .thenCompose(named -> SlowAnswers.orErrorDocument(
                        request,
                        assemble(request, id, named)
                                .thenCompose(outcome -> orEarlierResult(request, id, named, outcome))
                                .thenApply(info -> result(request, info))));
    }

    private CompletionStage<Outcome<ObjectInfo>> assemble(S3Request request, UploadId id, PartList named) {
        return objects.transfers()
                .listParts(request.toWrite(), request.key(), id, 0, Part.MAX_NUMBER)
                .thenCompose(outcome -> {
                    if (outcome instanceof Outcome.Failed<Parts> failed) {
                        return completedFuture(failed.<ObjectInfo>retyped());
                    }
                    Parts stored = request.valueOf(outcome);
                    List<Part> parts = named.choose(stored.parts());
                    requireSize(request.head(), parts);
                    Description description = new Digests.Result(
                                    named.etag(), checksumOf(request.head(), stored.upload(), parts))
                            .describe(
                                    clock.millis(),
                                    StoredHeaders.withoutChecksums(
                                            stored.upload().headers()));
                    return objects.transfers().complete(request.toWrite(), stored.upload(), parts, description);
                });
    }

    /** A client that never saw the answer to its completion asks again, when the upload is no longer open. */
    private CompletionStage<ObjectInfo> orEarlierResult(
            S3Request request, UploadId id, PartList named, Outcome<ObjectInfo> outcome) {
        if (!(outcome instanceof Outcome.Failed<ObjectInfo> failed && failed.failure() == Failure.NO_UPLOAD)) {
            return completedFuture(request.valueOf(outcome));
        }
        request.countRounds(outcome.rounds());
        return objects.head(request.toWrite(), request.key())
                .thenApply(found -> Optional.ofNullable(
                                request.valueOf(found).version().info())
                        .filter(info -> info.etag().equals(named.etag()))
                        .filter(info -> new Chunked(id, info.size()).equals(info.chunked()))
                        .orElseThrow(() -> HttpException.of(failed, request.bucket())));
    }

    private static void requireSize(RequestHead head, List<Part> parts) {
        String declared = head.header(OBJECT_SIZE);
        long size = parts.stream().mapToLong(part -> part.segment().size()).sum();
        if (declared != null && !declared.equals(Long.toString(size))) {
            throw new HttpException(
                    ErrorCode.INVALID_REQUEST, "the parts have " + size + " bytes, which is not " + OBJECT_SIZE);
        }
    }

    private static Optional<Checksum> checksumOf(RequestHead head, OpenUpload upload, List<Part> parts) {
        Optional<Checksum> declared = Checksum.in(head.headers());
        String type = head.header(ChecksumScheme.TYPE_HEADER);
        Optional<ChecksumScheme> scheme =
                ChecksumScheme.in(upload.headers()).or(() -> declared.map(checksum -> checksum.likelyScheme(type)));
        if (type != null && scheme.isPresent() && !scheme.get().type().equalsIgnoreCase(type)) {
            throw new HttpException(
                    ErrorCode.BAD_DIGEST,
                    "the upload's checksum type is " + scheme.get().type());
        }
        Optional<Checksum> actual = scheme.map(used -> used.combine(parts));
        if (declared.isPresent() && !actual.orElseThrow().isNamedBy(declared.get())) {
            throw new HttpException(
                    ErrorCode.BAD_DIGEST,
                    "the parts do not match " + declared.get().algorithm().header());
        }
        return actual;
    }

    private static Response result(S3Request request, ObjectInfo info) {
        String host = request.head().header("host");
        String origin = host == null ? "" : (request.exchange().caller().tls() ? "https://" : "http://") + host;
        Xml xml = Xml.result("CompleteMultipartUploadResult")
                .element("Location", origin + "/" + PercentCoding.encode(request.bucket() + "/" + request.key()))
                .element("Bucket", request.bucket())
                .element("Key", request.key())
                .etag(info.etag());
        Checksum.in(info.headers())
                .ifPresent(checksum -> xml.checksum(checksum)
                        .element("ChecksumType", checksum.scheme().type()));
        return xml.response(200);
    }
}
