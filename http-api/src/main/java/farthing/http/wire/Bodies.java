package farthing.http.wire;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.HttpEntity;
import org.apache.pekko.util.ByteString;
import org.jspecify.annotations.Nullable;

/** Reads one connection's bodies, within bounds on the size and time of each and on the server's total. */
final class Bodies {
    private final ActorSystem<?> system;
    private final HttpLimits limits;
    private final AtomicLong receivingBytes;
    private volatile @Nullable Reception current;

    /** All of a server's connections share the count of bytes. */
    Bodies(ActorSystem<?> system, HttpLimits limits, AtomicLong receivingBytes) {
        this.receivingBytes = receivingBytes;
        this.system = system;
        this.limits = limits;
    }

    CompletionStage<byte[]> read(HttpEntity entity, int maxBytes) {
        long reserved = entity.getContentLengthOption().orElse(maxBytes);
        if (reserved > maxBytes) {
            return failedFuture(tooLarge(maxBytes));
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

    /** Frees what a closed connection held, without waiting for its body's stream to hear of the end. */
    void abandon() {
        Reception reception = current;
        if (reception != null) {
            reception.end(false);
        }
    }

    static HttpException tooLarge(int maxBytes) {
        return new HttpException(
                ErrorCode.ENTITY_TOO_LARGE, "the body is larger than the limit of " + maxBytes + " bytes");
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
                body.completeExceptionally(tooLarge(maxBytes));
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
                body.completeExceptionally(new HttpException(
                        ErrorCode.INCOMPLETE_BODY, "the body was cut off, or its chunks are malformed"));
            }
        }

        void expire() {
            body.completeExceptionally(new HttpException(
                    ErrorCode.REQUEST_TIMEOUT,
                    "the body did not arrive within " + limits.bodyTime().toMillis() + " ms"));
        }
    }
}
