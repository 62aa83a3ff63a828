package farthing.http.wire;

import java.io.IOException;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.HttpEntity;
import org.apache.pekko.http.javadsl.model.HttpHeader;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.SharedKillSwitch;
import org.apache.pekko.stream.javadsl.BidiFlow;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.util.ByteString;

/**
 * One client's connection. It ends by closing its own direction first and discarding what still arrives: closing both
 * would reset a client that is in mid-upload before it has read why it was refused.
 */
final class Connection {
    private static final Duration LINGER = Duration.ofSeconds(30);
    private static final Duration LINGER_WHEN_STOPPING = Duration.ofMillis(500);
    private static final HttpHeader CLOSE = HttpHeader.parse("Connection", "close");

    private final ActorSystem<?> system;
    private final Duration headTime;
    private final Queue<RequestHead> heads = new ConcurrentLinkedQueue<>();
    private final AtomicInteger unanswered = new AtomicInteger();
    private final SharedKillSwitch input = KillSwitches.shared("input");
    private final SharedKillSwitch output = KillSwitches.shared("output");
    private final CompletableFuture<Boolean> inputEnded = new CompletableFuture<>();
    private final CompletableFuture<Boolean> outputEnded = new CompletableFuture<>();
    private final CompletionStage<Boolean> closed = inputEnded.thenCombine(outputEnded, Boolean::logicalAnd);
    private volatile boolean stopping;
    private volatile long activeAtNanos = System.nanoTime();
    private volatile boolean lastAnswerStreams;

    Connection(ActorSystem<?> system, Duration headTime) {
        this.system = system;
        this.headTime = headTime;
    }

    /** From the bytes that arrive to those that leave. Requests are answered one at a time. */
    Flow<ByteString, ByteString, NotUsed> flow(
            BidiFlow<HttpResponse, ByteString, ByteString, HttpRequest, NotUsed> http,
            BiFunction<RequestHead, HttpEntity, CompletionStage<HttpResponse>> handler) {
        HeadSplitter splitter = new HeadSplitter(headTime, head -> {
            unanswered.incrementAndGet();
            heads.add(head);
        });
        Flow<HttpRequest, HttpResponse, NotUsed> answers = Flow.of(HttpRequest.class)
                .mapAsync(1, request -> handler.apply(heads.remove(), request.entity()))
                .map(this::leaving);
        abortAfter(outputEnded, LINGER);
        return watched(input, inputEnded)
                .map(bytes -> splitter.split(bytes, System.nanoTime()))
                .filterNot(ByteString::isEmpty)
                .via(answers.join(http))
                .via(watched(output, outputEnded));
    }

    CompletionStage<Boolean> closed() {
        return closed;
    }

    /** Closes once the requests that have begun are answered. */
    void stop() {
        stopping = true;
        if (unanswered.get() == 0) {
            // A download may still be on its way. Pekko finishes it before it acts on the end of its input.
            (lastAnswerStreams ? input : output).shutdown();
        }
        abortAfter(outputEnded, LINGER_WHEN_STOPPING);
    }

    void abort() {
        IOException reason = new IOException("the server closed the connection");
        input.abort(reason);
        output.abort(reason);
    }

    boolean isIdle() {
        return !stopping && unanswered.get() == 0;
    }

    long activeAtNanos() {
        return activeAtNanos;
    }

    private HttpResponse leaving(HttpResponse response) {
        activeAtNanos = System.nanoTime();
        lastAnswerStreams = !(response.entity() instanceof HttpEntity.Strict);
        return unanswered.decrementAndGet() == 0 && stopping ? response.addHeader(CLOSE) : response;
    }

    private void abortAfter(CompletionStage<Boolean> event, Duration delay) {
        event.thenRun(() -> {
            Cancellable timer = system.scheduler().scheduleOnce(delay, this::abort, system.executionContext());
            closed.thenRun(timer::cancel);
        });
    }

    private static Flow<ByteString, ByteString, NotUsed> watched(
            SharedKillSwitch killSwitch, CompletableFuture<Boolean> ended) {
        return Flow.of(ByteString.class).via(killSwitch.flow()).watchTermination((unused, termination) -> {
            termination.whenComplete((done, failure) -> ended.complete(true));
            return unused;
        });
    }
}
