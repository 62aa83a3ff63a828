package farthing.http.s3;

import farthing.actors.api.ObjectService;
import farthing.http.body.Checksum;
import farthing.http.wire.HttpException;
import farthing.http.wire.Response;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.register.ObjectInfo;
import java.time.Clock;
import java.util.Base64;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/** ListObjectsV2, the older ListObjects, and ListObjectVersions. */
final class Listings {
    static final Set<String> PARAMETERS = Set.of(
            "list-type",
            "prefix",
            "delimiter",
            "max-keys",
            "encoding-type",
            "start-after",
            "continuation-token",
            "fetch-owner",
            "marker");
    static final Set<String> VERSION_PARAMETERS =
            Set.of("versions", "prefix", "delimiter", "max-keys", "encoding-type", "key-marker", "version-id-marker");

    /** A token is this mark, which leaves room for other forms, and then a position in Base64. */
    private static final String TOKEN_MARK = "1-";

    private final ObjectService objects;
    private final Clock clock;

    Listings(ObjectService objects, Clock clock) {
        this.objects = objects;
        this.clock = clock;
    }

    CompletionStage<Response> list(S3Request request) {
        Query query = Query.of(request);
        return query.isSetTo("list-type", "2") ? listByToken(request, query) : listByMarker(request, query);
    }

    CompletionStage<Response> listVersions(S3Request request) {
        Query query = Query.of(request);
        String versionMarker = query.text("version-id-marker");
        if (!versionMarker.isEmpty()
                && (!versionMarker.equals(Query.NULL_VERSION)
                        || query.text("key-marker").isEmpty())) {
            throw Query.invalid("version-id-marker must be null, and needs a key-marker");
        }
        Xml xml = begin("ListVersionsResult", request, query)
                .element("KeyMarker", query.encode(query.text("key-marker")))
                .element("VersionIdMarker", versionMarker);
        return answer(request, query, xml, pageAfter(query, "key-marker", false), page -> {
            if (page.isTruncated()) {
                xml.element("NextKeyMarker", query.encode(page.lastEntry().toString()))
                        .element("NextVersionIdMarker", Query.NULL_VERSION);
            }
            page.objects()
                    .forEach((key, info) -> describe(xml.open("Version"), query, key, info)
                            .element("VersionId", Query.NULL_VERSION)
                            .element("IsLatest", true)
                            .person("Owner", request.owner())
                            .close());
        });
    }

    private CompletionStage<Response> listByMarker(S3Request request, Query query) {
        Xml xml = begin("ListBucketResult", request, query).element("Marker", query.encode(query.text("marker")));
        return answer(request, query, xml, pageAfter(query, "marker", false), page -> {
            if (page.isTruncated()) {
                xml.element("NextMarker", query.encode(page.lastEntry().toString()));
            }
            page.objects()
                    .forEach((key, info) -> describe(xml.open("Contents"), query, key, info)
                            .person("Owner", request.owner())
                            .close());
        });
    }

    private CompletionStage<Response> listByToken(S3Request request, Query query) {
        String token = query.text("continuation-token");
        ListingPage empty = token.isEmpty()
                ? pageAfter(query, "start-after", true)
                : new ListingPage(ListingScope.of(query), query.pageSize("max-keys"), positionOf(token), true);
        Xml xml = begin("ListBucketResult", request, query);
        if (!query.text("start-after").isEmpty()) {
            xml.element("StartAfter", query.encode(query.text("start-after")));
        }
        if (query.has("continuation-token")) {
            xml.element("ContinuationToken", token);
        }
        boolean withOwner = query.text("fetch-owner").equalsIgnoreCase("true");
        return answer(request, query, xml, empty, page -> {
            xml.element("KeyCount", page.size());
            if (page.isTruncated()) {
                xml.element("NextContinuationToken", tokenOf(page.position()));
            }
            page.objects().forEach((key, info) -> {
                describe(xml.open("Contents"), query, key, info);
                if (withOwner) {
                    xml.person("Owner", request.owner());
                }
                xml.close();
            });
        });
    }

    private CompletionStage<Response> answer(
            S3Request request, Query query, Xml xml, ListingPage empty, Consumer<ListingPage> addEntries) {
        return SlowAnswers.orCutOff(
                request, empty.fill(objects, request, new PageBudget(clock)).thenApply(page -> {
                    xml.element("IsTruncated", page.isTruncated());
                    addEntries.accept(page);
                    ListingScope.addCommonPrefixes(xml, query, page.commonPrefixes());
                    return xml.response(200);
                }));
    }

    private static Xml begin(String root, S3Request request, Query query) {
        Xml xml = Xml.listing(root).element("Name", request.bucket());
        ListingScope.of(query).addTo(xml, query);
        return xml.element("MaxKeys", query.pageSize("max-keys"));
    }

    private static ListingPage pageAfter(Query query, String marker, boolean hasToken) {
        ListingScope scope = ListingScope.of(query);
        return new ListingPage(scope, query.pageSize("max-keys"), scope.after(Key.of(query.keyText(marker))), hasToken);
    }

    private static Xml describe(Xml xml, Query query, Key key, ObjectInfo info) {
        xml.element("Key", query.encode(key.toString()))
                .element("LastModified", Dates.forDocument(info.modifiedMillis()))
                .etag(info.etag());
        Checksum.in(info.headers()).map(Checksum::scheme).ifPresent(xml::scheme);
        return xml.element("Size", info.size()).element("StorageClass", "STANDARD");
    }

    private static String tokenOf(Key position) {
        return TOKEN_MARK
                + Base64.getUrlEncoder()
                        .withoutPadding()
                        .encodeToString(position.bytes().array());
    }

    private static Key positionOf(String token) {
        HttpException unknown = Query.invalid("continuation-token is not one that a listing returned");
        if (!token.startsWith(TOKEN_MARK)) {
            throw unknown;
        }
        try {
            byte[] position = Base64.getUrlDecoder().decode(token.substring(TOKEN_MARK.length()));
            if (position.length > Key.MAX_BYTES + 1) {
                throw unknown;
            }
            return new Key(Bytes.wrap(position));
        } catch (IllegalArgumentException malformed) {
            throw unknown;
        }
    }
}
