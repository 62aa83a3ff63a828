package farthing.http.s3;

import farthing.actors.api.ObjectService;
import farthing.http.body.ChecksumScheme;
import farthing.http.wire.Response;
import farthing.protocols.data.Key;
import farthing.protocols.register.UploadId;
import farthing.protocols.upload.OpenUpload;
import farthing.protocols.upload.OpenUploads.Position;
import farthing.protocols.upload.Part;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionStage;

/** ListMultipartUploads and ListParts. */
final class UploadListings {
    static final Set<String> UPLOAD_PARAMETERS =
            Set.of("uploads", "prefix", "delimiter", "max-uploads", "encoding-type", "key-marker", "upload-id-marker");
    static final Set<String> PART_PARAMETERS = Set.of("uploadId", "max-parts", "part-number-marker");

    private final ObjectService objects;
    private final Clock clock;

    UploadListings(ObjectService objects, Clock clock) {
        this.objects = objects;
        this.clock = clock;
    }

    CompletionStage<Response> listUploads(S3Request request) {
        Query query = Query.of(request);
        ListingScope scope = ListingScope.of(query);
        int maxUploads = query.pageSize("max-uploads");
        Xml xml = Xml.listing("ListMultipartUploadsResult")
                .element("Bucket", request.bucket())
                .element("KeyMarker", query.encode(query.text("key-marker")))
                .element("UploadIdMarker", query.text("upload-id-marker"))
                .element("MaxUploads", maxUploads);
        scope.addTo(xml, query);
        return SlowAnswers.orCutOff(
                request,
                new UploadsPage(scope, maxUploads, markerOf(query))
                        .fill(objects.transfers(), request, new PageBudget(clock))
                        .thenApply(page -> addUploads(xml, request, query, page).response(200)));
    }

    CompletionStage<Response> listParts(S3Request request) {
        Query query = Query.of(request);
        int maxParts = query.pageSize("max-parts");
        int marker = query.number("part-number-marker", 0, Part.MAX_NUMBER);
        return objects.transfers()
                .listParts(request.toRead(), request.key(), query.uploadId(), marker, Math.max(1, maxParts))
                .thenApply(request::valueOf)
                .thenApply(found -> {
                    List<Part> parts = maxParts == 0 ? List.of() : found.parts();
                    Xml xml = Xml.result("ListPartsResult")
                            .element("Bucket", request.bucket())
                            .element("Key", request.key())
                            .element("PartNumberMarker", marker)
                            .element(
                                    "NextPartNumberMarker",
                                    parts.isEmpty()
                                            ? marker
                                            : parts.get(parts.size() - 1).number())
                            .element("MaxParts", maxParts)
                            .element("IsTruncated", maxParts > 0 && found.truncated());
                    describe(xml, request, found.upload());
                    parts.forEach(part -> xml.open("Part")
                            .element("PartNumber", part.number())
                            .description(part.description())
                            .element("Size", part.segment().size())
                            .close());
                    return xml.response(200);
                });
    }

    private static Position markerOf(Query query) {
        Key key = Key.of(query.keyText("key-marker"));
        String id = query.text("upload-id-marker");
        if (id.isEmpty() || key.equals(Key.EMPTY)) {
            return new Position(key, null);
        }
        return new Position(
                key, UploadId.parse(id).orElseThrow(() -> Query.invalid("upload-id-marker is not an upload's id")));
    }

    private static Xml addUploads(Xml xml, S3Request request, Query query, UploadsPage page) {
        xml.element("IsTruncated", page.isTruncated());
        if (page.isTruncated()) {
            xml.element("NextKeyMarker", query.encode(page.lastEntry().key().toString()))
                    .element(
                            "NextUploadIdMarker",
                            Objects.toString(page.lastEntry().id(), ""));
        }
        for (OpenUpload upload : page.uploads()) {
            xml.open("Upload")
                    .element("Key", query.encode(upload.key().toString()))
                    .element("Initiated", Dates.forDocument(upload.id().startedMillis()));
            describe(xml, request, upload);
            xml.close();
        }
        ListingScope.addCommonPrefixes(xml, query, page.commonPrefixes());
        return xml;
    }

    private static void describe(Xml xml, S3Request request, OpenUpload upload) {
        xml.element("UploadId", upload.id())
                .person("Initiator", request.owner())
                .person("Owner", request.owner())
                .element("StorageClass", "STANDARD");
        ChecksumScheme.in(upload.headers()).ifPresent(xml::scheme);
    }
}
