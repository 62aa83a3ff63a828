package farthing.http.wire;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.HttpEntity;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/** Reads one connection's bodies, within bounds on the size and time of each and on the server's total. */
final class Bodies {
    private final ActorSystem<?> system;
    private final HttpLimits limits;
    private final AtomicLong receivingBytes;
    private volatile @Nullable Reception current;
    private volatile CompletableFuture<Boolean> streamAbandoned = new CompletableFuture<>();
    private volatile boolean closed;

    /** All of a server's connections share the count of bytes. */
    Bodies(ActorSystem<?> system, HttpLimits limits, AtomicLong receivingBytes) {
        this.system = system;
        this.limits = limits;
        this.receivingBytes = receivingBytes;
    }

    CompletionStage<byte[]> read(HttpEntity entity, int maxBytes) {
        long reserved = entity.getContentLengthOption().orElse(maxBytes);
        if (reserved > maxBytes) {
            return failedFuture(HttpException.tooLarge(maxBytes));
        }
        if (entity instanceof HttpEntity.Strict strict) {
            return completedFuture(strict.getData().toArray());
        }
        if (receivingBytes.addAndGet(reserved) > limits.receivingBytes()) {
            receivingBytes.addAndGet(-reserved);
            return failedFuture(
                    new HttpException(ErrorCode.SLOW_DOWN, "this node is receiving too many bodies at once"));
        }
        Reception reception = new Reception(entity.isChunked() ? 0 : (int) reserved, maxBytes);
        current = reception;
        Cancellable timer =
                system.scheduler().scheduleOnce(limits.bodyTime(), reception::expire, system.executionContext());
        // The stream is never cancelled, since Pekko would then close the connection before the error is sent.
        entity.getDataBytes()
                .runForeach(reception::add, system)
                .whenComplete((done, failure) -> reception.end(failure == null));
        return reception.body.whenComplete((body, failure) -> {
            current = null;
            timer.cancel();
            receivingBytes.addAndGet(-reserved);
        });
    }

    /** It takes no share of the server's total, since its reader's demand bounds what it holds. */
    Source<ByteString, ?> stream(HttpEntity entity) {
        // Each body has its own stage, so that a long-lived connection does not keep all of its streams.
        CompletableFuture<Boolean> abandoned = new CompletableFuture<>();
        streamAbandoned = abandoned;
        if (closed) {
            abandoned.complete(true);
        }
        return entity.getDataBytes().via(new PacedBody(limits.bodyTime(), abandoned));
    }

    /** Frees what a closed connection held, without waiting for its body's stream to hear of the end. */
    void abandon() {
        closed = true;
        streamAbandoned.complete(true);
        Reception reception = current;
        if (reception != null) {
            reception.end(false);
        }
    }

    Duration quietTime() {
        return limits.quietTime();
    }

    static HttpException cutOff() {
        return new HttpException(ErrorCode.INCOMPLETE_BODY, "the body was cut off, or its chunks are malformed");
    }

    /** One body on its way in. Only its stream touches the buffer; others may fail it. */
    private final class Reception {
        private final CompletableFuture<byte[]> body = new CompletableFuture<>();
        private final int maxBytes;
        private byte[] buffer;
        private int size;

        Reception(int expectedBytes, int maxBytes) {
            this.buffer = new byte[expectedBytes];
            this.maxBytes = maxBytes;
        }

        void add(ByteString piece) {
            if (piece.size() > maxBytes - size) {
                body.completeExceptionally(HttpException.tooLarge(maxBytes));
            }
            if (body.isDone()) {
                return;
            }
            if (size + piece.size() > buffer.length) {
                buffer = Arrays.copyOf(buffer, Math.min(maxBytes, 2 * (size + piece.size())));
            }
            size += piece.copyToBuffer(ByteBuffer.wrap(buffer, size, piece.size()));
        }

        void end(boolean whole) {
            if (whole) {
                body.complete(size == buffer.length ? buffer : Arrays.copyOf(buffer, size));
            } else {
                body.completeExceptionally(cutOff());
            }
        }

        void expire() {
            body.completeExceptionally(new HttpException(
                    ErrorCode.REQUEST_TIMEOUT,
                    "the body did not arrive within " + limits.bodyTime().toMillis() + " ms"));
        }
    }
}
