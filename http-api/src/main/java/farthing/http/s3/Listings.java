package farthing.http.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.actors.api.ObjectService;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.PercentCoding;
import farthing.http.wire.Response;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import java.time.Clock;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;

/** ListObjectsV2, and the older ListObjects. */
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

    /** A token is this mark, which leaves room for other forms, and then a position in Base64. */
    private static final String TOKEN_MARK = "1-";

    private final ObjectService objects;
    private final Clock clock;

    Listings(ObjectService objects, Clock clock) {
        this.objects = objects;
        this.clock = clock;
    }

    CompletionStage<Response> list(S3Request request) {
        Query query = new Query(request.head().parameters());
        String token = query.isVersion2() ? query.text("continuation-token") : "";
        String prefix = query.keyText("prefix");
        String delimiter = query.keyText("delimiter");
        Key start = Key.of(query.keyText(query.isVersion2() ? "start-after" : "marker"));
        ListingPage empty = token.isEmpty()
                ? ListingPage.after(prefix, delimiter, query.maxKeys(), start)
                : new ListingPage(prefix, delimiter, query.maxKeys(), positionOf(token));
        Xml xml = Xml.result("ListBucketResult").element("Name", request.bucket());
        xml.element("Prefix", query.encode(prefix)).element("MaxKeys", query.maxKeys());
        if (!delimiter.isEmpty()) {
            xml.element("Delimiter", query.encode(delimiter));
        }
        if (query.isUrlEncoded()) {
            xml.element("EncodingType", "url");
        }
        return empty.fill(objects, request, clock).thenApply(page -> {
            xml.element("IsTruncated", page.isTruncated());
            if (query.isVersion2()) {
                addTokens(xml, query, page);
            } else {
                addMarkers(xml, query, page);
            }
            addEntries(xml, query, page);
            return xml.response(200);
        });
    }

    private static void addTokens(Xml xml, Query query, ListingPage page) {
        xml.element("KeyCount", page.size());
        if (!query.text("start-after").isEmpty()) {
            xml.element("StartAfter", query.encode(query.text("start-after")));
        }
        if (query.parameters().containsKey("continuation-token")) {
            xml.element("ContinuationToken", query.text("continuation-token"));
        }
        if (page.isTruncated()) {
            byte[] position = page.position().bytes().array();
            xml.element(
                    "NextContinuationToken",
                    TOKEN_MARK + Base64.getUrlEncoder().withoutPadding().encodeToString(position));
        }
    }

    /** Clients of the older listing go on from a page's last entry, so a truncated page must have one. */
    private static void addMarkers(Xml xml, Query query, ListingPage page) {
        xml.element("Marker", query.encode(query.text("marker")));
        if (page.isTruncated()) {
            Key last = page.lastEntry();
            if (last == null) {
                throw new HttpException(
                        ErrorCode.SLOW_DOWN, "too many deleted keys come next; list-type=2 can page through them");
            }
            xml.element("NextMarker", query.encode(last.toString()));
        }
    }

    private static void addEntries(Xml xml, Query query, ListingPage page) {
        page.objects()
                .forEach((key, info) -> xml.open("Contents")
                        .element("Key", query.encode(key.toString()))
                        .element("LastModified", Dates.forDocument(info.modifiedMillis()))
                        .element("ETag", '"' + info.etag() + '"')
                        .element("Size", info.size())
                        .element("StorageClass", "STANDARD")
                        .close());
        for (Key common : page.commonPrefixes()) {
            xml.open("CommonPrefixes")
                    .element("Prefix", query.encode(common.toString()))
                    .close();
        }
    }

    private static Key positionOf(String token) {
        HttpException unknown = invalid("continuation-token is not one that a listing returned");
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

    private static HttpException invalid(String reason) {
        return new HttpException(ErrorCode.INVALID_ARGUMENT, reason);
    }

    private record Query(Map<String, String> parameters) {
        String text(String name) {
            return parameters.getOrDefault(name, "");
        }

        String keyText(String name) {
            if (text(name).getBytes(UTF_8).length > Key.MAX_BYTES) {
                throw invalid(name + " has more than " + Key.MAX_BYTES + " bytes");
            }
            return text(name);
        }

        boolean isVersion2() {
            return isSetTo("list-type", "2");
        }

        boolean isUrlEncoded() {
            return isSetTo("encoding-type", "url");
        }

        int maxKeys() {
            String given = parameters.get("max-keys");
            if (given != null && !given.matches("[0-9]{1,18}")) {
                throw invalid("max-keys must be a whole number, 0 or more");
            }
            return (int) Math.min(ListingPage.MAX_ENTRIES, given == null ? Long.MAX_VALUE : Long.parseLong(given));
        }

        /** A key is never altered to fit, since the client would then act on another key. */
        String encode(String key) {
            if (isUrlEncoded()) {
                return PercentCoding.encode(key);
            }
            if (!Xml.canHold(key)) {
                throw invalid("XML cannot hold " + PercentCoding.encode(key) + "; list with encoding-type=url");
            }
            return key;
        }

        private boolean isSetTo(String name, String only) {
            String given = parameters.get(name);
            if (given != null && !given.equals(only)) {
                throw invalid(name + " must be " + only + " or left out");
            }
            return given != null;
        }
    }
}
