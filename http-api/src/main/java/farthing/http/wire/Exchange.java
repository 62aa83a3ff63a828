package farthing.http.wire;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpEntities;
import org.apache.pekko.http.javadsl.model.HttpEntity;
import org.apache.pekko.http.javadsl.model.HttpHeader;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/** One request, and the headers that its response will carry whether it succeeds or fails. */
public final class Exchange {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private final String id = HEX.toHexDigits(ThreadLocalRandom.current().nextLong());
    private final RequestHead head;
    private final HttpEntity entity;
    private final Bodies bodies;
    private final Caller caller;
    private final List<HttpHeader> responseHeaders = new ArrayList<>();
    private byte @Nullable [] kept;

    Exchange(RequestHead head, HttpEntity entity, Bodies bodies, Caller caller) {
        this.head = head;
        this.entity = entity;
        this.bodies = bodies;
        this.caller = caller;
        addHeader("x-amz-request-id", id);
    }

    /** What the client is told, and the log says. */
    public String id() {
        return id;
    }

    public RequestHead head() {
        return head;
    }

    public Caller caller() {
        return caller;
    }

    /** The whole body. Ask once, and only after every check that needs no body, so that a refused one is not sent. */
    public CompletionStage<byte[]> body(int maxBytes) {
        if (kept == null) {
            return bodies.read(entity, maxBytes);
        }
        return kept.length > maxBytes
                ? failedFuture(HttpException.tooLarge(maxBytes))
                : CompletableFuture.completedFuture(kept);
    }

    /** Reads the body before its route does, which then gets the same from {@link #body}. */
    public CompletionStage<byte[]> keepBody(int maxBytes) {
        return body(maxBytes).thenApply(body -> {
            kept = body;
            return body;
        });
    }

    /** The body in pieces, on the same terms. It fails with an {@link HttpException} if it is cut off or too slow. */
    public Source<ByteString, ?> bodyStream() {
        return kept == null ? bodies.stream(entity) : Source.single(ByteString.fromArrayUnsafe(kept));
    }

    /** How long the client may be left without a byte of its answer. */
    public Duration quietTime() {
        return bodies.quietTime();
    }

    /** Each character of the value stands for one byte. */
    public void addHeader(String name, String value) {
        responseHeaders.add(new VerbatimHeader(name, value));
    }

    /** Runs a route, unless the request is malformed. The stage never fails. */
    public CompletionStage<HttpResponse> answer(
            Supplier<CompletionStage<Response>> route, Function<HttpException, Response> errorPage) {
        CompletionStage<Response> routed;
        try {
            requireAcceptable();
            routed = route.get();
        } catch (RuntimeException failure) {
            routed = failedFuture(failure);
        }
        return routed.handle((response, failure) ->
                render(failure == null ? response : errorPage.apply(HttpException.from(failure, id))));
    }

    public HttpException methodNotAllowed(String allowed) {
        addHeader("Allow", allowed);
        return new HttpException(ErrorCode.METHOD_NOT_ALLOWED, "the methods allowed here are " + allowed);
    }

    private void requireAcceptable() {
        HttpException defect = head.defect();
        if (defect != null) {
            throw defect;
        }
    }

    private HttpResponse render(Response response) {
        if (response.contentType() != null) {
            addHeader("Content-Type", response.contentType());
        }
        HttpResponse rendered = HttpResponse.create().withStatus(response.status());
        Source<ByteString, ?> stream = response.stream();
        if (stream != null) {
            rendered = rendered.withEntity(
                    response.length() == Response.UNKNOWN_LENGTH
                            ? HttpEntities.createChunked(ContentTypes.NO_CONTENT_TYPE, stream)
                            : HttpEntities.create(ContentTypes.NO_CONTENT_TYPE, response.length(), stream));
        } else if (!head.method().equals("HEAD")) {
            rendered = rendered.withEntity(HttpEntities.create(ContentTypes.NO_CONTENT_TYPE, response.body()));
        } else if (response.length() > 0) {
            rendered = rendered.withEntity(
                    HttpEntities.create(ContentTypes.NO_CONTENT_TYPE, response.length(), Source.empty()));
        } else if (response.status() == 200) {
            addHeader("Content-Length", "0");
        }
        return rendered.withHeaders(responseHeaders);
    }
}
