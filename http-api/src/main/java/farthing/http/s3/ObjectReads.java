package farthing.http.s3;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.ObjectService;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.Response;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.upload.Manifest;
import farthing.protocols.upload.Segment;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.pekko.util.ByteString;

/** GetObject and HeadObject, with their conditions and ranges, and GetObjectTagging. */
final class ObjectReads {
    static final Set<String> PARAMETERS = Stream.concat(
                    Stream.of("versionId", "partNumber"), StoredHeaders.OVERRIDES.stream())
            .collect(Collectors.toUnmodifiableSet());

    private final ObjectService objects;

    ObjectReads(ObjectService objects) {
        this.objects = objects;
    }

    static ObjectInfo infoOf(Found found) {
        ObjectInfo info = found.version().info();
        if (info == null) {
            throw new HttpException(ErrorCode.NO_SUCH_KEY, "there is no object with this key");
        }
        return info;
    }

    CompletionStage<Response> read(S3Request request) {
        Query query = Query.of(request);
        Map<String, String> overrides = StoredHeaders.overrides(query);
        boolean byPart = query.has("partNumber");
        if (byPart && request.head().header("range") != null) {
            throw new HttpException(ErrorCode.INVALID_REQUEST, "a request cannot have both Range and partNumber");
        }
        // The sizes of the parts are in the manifest, which only a get returns.
        CompletionStage<Outcome<Found>> reading = request.head().method().equals("HEAD") && !byPart
                ? objects.head(request.toRead(), request.key())
                : objects.get(request.toRead(), request.key());
        return reading.thenCompose(outcome -> respond(request, query, overrides, request.valueOf(outcome)));
    }

    /** No object can be given tags, so each has none. The aws command asks before it copies in parts. */
    CompletionStage<Response> tags(S3Request request) {
        return objects.head(request.toRead(), request.key())
                .thenApply(outcome -> infoOf(request.valueOf(outcome)))
                .thenApply(info -> Xml.result("Tagging").open("TagSet").response(200));
    }

    private CompletionStage<Response> respond(
            S3Request request, Query query, Map<String, String> overrides, Found found) {
        Exchange exchange = request.exchange();
        if (found.cacheUse() != Found.CacheUse.NONE) {
            exchange.addHeader("X-Cache", found.cacheUse().name());
        }
        ObjectInfo info = infoOf(found);
        Map<String, String> headers = StoredHeaders.withoutChecksums(info.headers());
        headers.putAll(overrides);
        Conditions conditions = new Conditions(request.head(), "");
        if (conditions.isUnexpected(info)) {
            throw Conditions.unmet();
        }
        if (conditions.isKnown(info)) {
            addValidators(exchange, info);
            headers.keySet().retainAll(Set.of("cache-control", "expires"));
            StoredHeaders.addTo(exchange, headers);
            return completedFuture(Response.empty(304));
        }
        Optional<ByteRange> range =
                query.has("partNumber") ? partOf(found, query.partNumber()) : rangeOf(exchange, info);
        ByteRange sent = range.orElseGet(() -> new ByteRange(0, info.size()));
        // An error must not carry the object's headers, so they are added last.
        return content(request, found, sent, range.isPresent() ? 206 : 200, StoredHeaders.contentType(headers))
                .thenApply(response -> {
                    addValidators(exchange, info);
                    StoredHeaders.addTo(exchange, headers);
                    addExtent(request, query, info, range);
                    return response;
                });
    }

    private CompletionStage<Response> content(
            S3Request request, Found found, ByteRange range, int status, String type) {
        if (request.head().method().equals("HEAD") || range.length() == 0) {
            return completedFuture(new Response(status, type, ByteString.emptyByteString(), range.length(), null));
        }
        if (infoOf(found).chunked() == null) {
            return completedFuture(
                    new Response(status, type, range.of(requireNonNull(found.value())), range.length(), null));
        }
        return objects.transfers()
                .read(request.toRead(), request.key(), found, range.start(), range.end())
                .thenApply(outcome -> Response.streamed(status, type, request.valueOf(outcome), range.length()));
    }

    private static Optional<ByteRange> rangeOf(Exchange exchange, ObjectInfo info) {
        String header = exchange.head().header("range");
        String ifRange = exchange.head().header("if-range");
        if (header == null
                || (ifRange != null
                        && !ifRange.equals('"' + info.etag() + '"')
                        && !ifRange.equals(Dates.forHeader(info.modifiedMillis())))) {
            return Optional.empty();
        }
        Optional<ByteRange> range = ByteRange.parse(header, info.size());
        if (range.isPresent() && !range.get().isSatisfiable()) {
            exchange.addHeader("Content-Range", "bytes */" + info.size());
            throw new HttpException(
                    ErrorCode.INVALID_RANGE, "the range lies outside the object's " + info.size() + " bytes");
        }
        return range;
    }

    /** An object that was not uploaded in parts counts as one part. */
    private static Optional<ByteRange> partOf(Found found, int number) {
        ObjectInfo info = infoOf(found);
        List<Long> sizes = info.chunked() == null
                ? List.of(info.size())
                : Manifest.decode(requireNonNull(found.value())).segments().stream()
                        .map(Segment::size)
                        .toList();
        if (number > sizes.size()) {
            throw new HttpException(ErrorCode.INVALID_PART_NUMBER, "the object's last part is number " + sizes.size());
        }
        long start =
                sizes.stream().limit(number - 1L).mapToLong(Long::longValue).sum();
        return info.size() == 0 ? Optional.empty() : Optional.of(new ByteRange(start, start + sizes.get(number - 1)));
    }

    private static void addValidators(Exchange exchange, ObjectInfo info) {
        exchange.addHeader("ETag", '"' + info.etag() + '"');
        exchange.addHeader("Last-Modified", Dates.forHeader(info.modifiedMillis()));
    }

    private static void addExtent(S3Request request, Query query, ObjectInfo info, Optional<ByteRange> range) {
        Exchange exchange = request.exchange();
        exchange.addHeader("Accept-Ranges", "bytes");
        // A stored page gets an origin of its own, so that its scripts cannot use this node's routes.
        exchange.addHeader("Content-Security-Policy", "sandbox");
        range.filter(ByteRange::isSatisfiable)
                .ifPresent(part -> exchange.addHeader(
                        "Content-Range", "bytes " + part.start() + "-" + (part.end() - 1) + "/" + info.size()));
        int dash = info.etag().indexOf('-');
        if (dash >= 0 && query.has("partNumber")) {
            exchange.addHeader("x-amz-mp-parts-count", info.etag().substring(dash + 1));
        }
        String mode = request.head().headers().getOrDefault("x-amz-checksum-mode", "");
        // Clients check what they receive against the checksum, so only the whole object may come with it.
        if (mode.equalsIgnoreCase("ENABLED")
                && range.map(part -> part.length() == info.size()).orElse(true)) {
            StoredHeaders.addChecksum(exchange, info.headers());
        }
    }
}
