package farthing.http.s3;

import farthing.http.wire.HttpException;
import farthing.http.wire.Response;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;

/**
 * Keeps a client waiting for an XML document that takes long. As S3 does, it sends 200 and the XML declaration, then
 * spaces, then the rest. The work must add no headers, since they may have left already.
 */
final class SlowAnswers {
    private static final ByteString DECLARATION = ByteString.fromString(Xml.DECLARATION);
    private static final ByteString SPACE = ByteString.fromString(" ");

    private SlowAnswers() {}

    /** For copies and completions, whose clients know that the document after a 200 may be an error. */
    static CompletionStage<Response> orErrorDocument(S3Request request, CompletionStage<Response> work) {
        return answer(
                request,
                work,
                () -> work.exceptionally(
                        failure -> ErrorDocument.of(request, HttpException.from(failure, request.id()))));
    }

    /** For the rest. A client might take an error after a 200 for an empty listing, so the connection is cut. */
    static CompletionStage<Response> orCutOff(S3Request request, CompletionStage<Response> work) {
        return answer(
                request,
                work,
                () -> work.exceptionally(failure -> {
                    throw HttpException.from(failure, request.id());
                }));
    }

    private static CompletionStage<Response> answer(
            S3Request request, CompletionStage<Response> work, Supplier<CompletionStage<Response>> late) {
        Duration quietTime = request.exchange().quietTime();
        return work.thenApply(Optional::of)
                .toCompletableFuture()
                .completeOnTimeout(Optional.empty(), quietTime.toMillis(), TimeUnit.MILLISECONDS)
                .thenApply(prompt -> prompt.orElseGet(() -> padded(late.get(), quietTime)));
    }

    private static Response padded(CompletionStage<Response> document, Duration quietTime) {
        Source<ByteString, ?> rest = Source.completionStage(document)
                .map(response -> response.body().drop(DECLARATION.size()))
                .keepAlive(quietTime, () -> SPACE);
        return Response.streamed(
                200, Xml.CONTENT_TYPE, Source.single(DECLARATION).concat(rest), Response.UNKNOWN_LENGTH);
    }
}
