package farthing.http.s3;

import static java.util.Objects.requireNonNull;

import farthing.actors.api.ObjectService;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import farthing.http.wire.Response;
import farthing.protocols.proxy.Found;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.util.ByteString;

/** GetObject and HeadObject, with their conditions and ranges. */
final class ObjectReads {
    private final ObjectService objects;

    ObjectReads(ObjectService objects) {
        this.objects = objects;
    }

    CompletionStage<Response> read(S3Request request) {
        CompletionStage<Outcome<Found>> reading = request.head().method().equals("HEAD")
                ? objects.head(request.toRead(request.bucket()), request.key())
                : objects.get(request.toRead(request.bucket()), request.key());
        return reading.thenApply(outcome -> respond(request.exchange(), request.valueOf(outcome)));
    }

    private static Response respond(Exchange exchange, Found found) {
        ObjectInfo info = found.version().info();
        if (info == null) {
            throw new HttpException(ErrorCode.NO_SUCH_KEY, "there is no object with this key");
        }
        RequestHead head = exchange.head();
        String etag = '"' + info.etag() + '"';
        String modified = Dates.forHeader(info.modifiedMillis());
        if (isSame(head, "if-match", "if-unmodified-since", info).equals(Optional.of(false))) {
            throw new HttpException(ErrorCode.PRECONDITION_FAILED, "the object does not meet the request's condition");
        }
        exchange.addHeader("ETag", etag);
        exchange.addHeader("Last-Modified", modified);
        if (isSame(head, "if-none-match", "if-modified-since", info).orElse(false)) {
            return Response.empty(304);
        }
        String rangeHeader = head.header("range");
        String ifRange = head.header("if-range");
        Optional<ByteRange> range =
                rangeHeader != null && (ifRange == null || ifRange.equals(etag) || ifRange.equals(modified))
                        ? ByteRange.parse(rangeHeader, info.size())
                        : Optional.empty();
        range.ifPresent(part -> addContentRange(exchange, part, info.size()));
        exchange.addHeader("Accept-Ranges", "bytes");
        // A stored page gets an origin of its own, so that its scripts cannot use this node's routes.
        exchange.addHeader("Content-Security-Policy", "sandbox");
        StoredHeaders.addTo(exchange, info);
        ByteRange part = range.orElseGet(() -> new ByteRange(0, info.size()));
        long length = part.end() - part.start();
        ByteString body = head.method().equals("HEAD")
                ? ByteString.emptyByteString()
                : ByteString.fromArrayUnsafe(requireNonNull(found.value()).array(), (int) part.start(), (int) length);
        return new Response(range.isPresent() ? 206 : 200, StoredHeaders.contentType(info), body, length);
    }

    /** Whether the object is the one that the client names, by tag or else by date; empty if it names none. */
    private static Optional<Boolean> isSame(RequestHead head, String tagHeader, String dateHeader, ObjectInfo info) {
        String tags = head.header(tagHeader);
        if (tags == null) {
            return Dates.isAfter(info.modifiedMillis(), head.header(dateHeader)).map(changed -> !changed);
        }
        boolean weakCounts = tagHeader.equals("if-none-match");
        return Optional.of(Arrays.stream(tags.split(",", -1))
                .map(String::strip)
                .map(tag -> weakCounts && tag.startsWith("W/") ? tag.substring(2) : tag)
                .anyMatch(tag -> tag.equals("*") || tag.replace("\"", "").equals(info.etag())));
    }

    private static void addContentRange(Exchange exchange, ByteRange part, long size) {
        if (!part.isSatisfiable()) {
            exchange.addHeader("Content-Range", "bytes */" + size);
            throw new HttpException(ErrorCode.INVALID_RANGE, "the range lies outside the object's " + size + " bytes");
        }
        exchange.addHeader("Content-Range", "bytes " + part.start() + "-" + (part.end() - 1) + "/" + size);
    }
}
