package farthing.http.s3;

import farthing.actors.runtime.Clock;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import farthing.http.wire.Response;
import farthing.protocols.admission.Admission;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Passes each data request through the node's {@link Admission}, from any thread. */
public final class Turnstile {
    private static final long MAX_TIMED_BYTES = 1_000_000;

    private final Admission admission;

    public Turnstile(int mostRequests) {
        this.admission = new Admission(mostRequests, Clock.now());
    }

    public synchronized int limit() {
        return admission.limit();
    }

    public synchronized int inProgress() {
        return admission.inProgress();
    }

    CompletionStage<Response> pass(S3Request request, Function<S3Request, CompletionStage<Response>> route) {
        long tenant = request.principal().tenant();
        if (!enter(tenant)) {
            request.exchange().addHeader("Retry-After", "1");
            throw new HttpException(ErrorCode.SLOW_DOWN, "this node is at its capacity; the request was not begun");
        }
        long began = Clock.now();
        try {
            return route.apply(request)
                    .whenComplete(
                            (response, failure) -> leave(tenant, failure == null ? kindOf(request) : null, began));
        } catch (RuntimeException refused) {
            leave(tenant, null, began);
            throw refused;
        }
    }

    private synchronized boolean enter(long tenant) {
        return admission.enter(tenant, Clock.now());
    }

    private synchronized void leave(long tenant, Admission.@Nullable Kind kind, long began) {
        if (kind != null) {
            long now = Clock.now();
            admission.took(kind, now - began, now);
        }
        admission.leave(tenant);
    }

    /** Null for one whose time depends on more than the node's load. */
    private static Admission.@Nullable Kind kindOf(S3Request request) {
        RequestHead head = request.head();
        boolean small = request.hasKey()
                && !head.query().contains("upload")
                && head.header(CopySource.HEADER) == null
                && !head.isChunked()
                && head.contentLength() < MAX_TIMED_BYTES;
        return small
                ? new Admission.Kind(
                        request.bucket(),
                        head.method().equals("PUT") || head.method().equals("DELETE"))
                : null;
    }
}
