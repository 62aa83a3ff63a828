package farthing.http.wire;

import farthing.actors.api.TransferException;
import farthing.actors.runtime.Stages;
import farthing.protocols.cache.Item;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.directory.Ruling;
import farthing.protocols.planner.NoLayoutException;
import farthing.protocols.proxy.Outcome;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Ends a request with an error. Every typed failure of the layers below gets its code here. */
public final class HttpException extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final Logger LOG = LoggerFactory.getLogger(HttpException.class);

    private static final Map<ErrorCode, Long> LOGGED_IN_SECOND = new ConcurrentHashMap<>();

    private final ErrorCode code;
    private final boolean worthAWarning;

    /** It has no stack trace, since a missing key is an everyday event. */
    public HttpException(ErrorCode code, String message) {
        this(code, message, code.status() >= 500 && code != ErrorCode.NOT_IMPLEMENTED);
    }

    private HttpException(ErrorCode code, String message, boolean worthAWarning) {
        super(message, null, false, false);
        this.code = code;
        this.worthAWarning = worthAWarning;
    }

    public static HttpException notReady() {
        return new HttpException(ErrorCode.SERVICE_UNAVAILABLE, "this node is not ready to serve", false);
    }

    public static HttpException noSuchBucket(String name) {
        return new HttpException(ErrorCode.NO_SUCH_BUCKET, "there is no bucket " + name);
    }

    public static HttpException tooLarge(long maxBytes) {
        return new HttpException(
                ErrorCode.ENTITY_TOO_LARGE, "the body is larger than the limit of " + maxBytes + " bytes");
    }

    public static HttpException of(Outcome.Failed<?> failed, String bucket) {
        String doubt = failed.mayApply() ? "; the write may still take effect" : "";
        return switch (failed.failure()) {
            case NO_BUCKET -> noSuchBucket(bucket);
            case DENIED ->
                new HttpException(ErrorCode.ACCESS_DENIED, "this key has no such access to bucket " + bucket);
            case NO_UPLOAD ->
                new HttpException(
                        ErrorCode.NO_SUCH_UPLOAD, "the upload does not exist, or has been completed or aborted");
            case NO_QUORUM, SUPERSEDED ->
                new HttpException(ErrorCode.SERVICE_UNAVAILABLE, "too few replicas answered in time" + doubt);
            case BUSY -> new HttpException(ErrorCode.SLOW_DOWN, "this node has too many requests in progress" + doubt);
            case FULL ->
                new HttpException(ErrorCode.INSUFFICIENT_STORAGE, "too many replicas are out of disk space" + doubt);
            case NOT_CACHEABLE ->
                new HttpException(
                        ErrorCode.ENTITY_TOO_LARGE,
                        "a cache bucket takes up to " + Item.MAX_BYTES + " bytes in one PUT, and no multipart uploads");
            case OUTSIDE_SITES ->
                new HttpException(
                        ErrorCode.INVALID_REQUEST, "this site is not among the allowedSites of cache bucket " + bucket);
            case NO_CACHE ->
                new HttpException(ErrorCode.SERVICE_UNAVAILABLE, "the site's cache did not answer in time" + doubt);
            case ORIGIN ->
                new HttpException(ErrorCode.BAD_GATEWAY, "the origin gave no usable answer; the node's log says why");
            case LOST ->
                new HttpException(
                        ErrorCode.INTERNAL_ERROR,
                        "every copy of this object has been lost; write it again or delete it");
            case CORRUPT ->
                new HttpException(ErrorCode.INTERNAL_ERROR, "the stored value does not match its checksum" + doubt);
        };
    }

    /** Throws unless the change was made. */
    public static void requireSuccess(Ruling ruling) {
        ErrorCode code = switch (ruling.code()) {
            case DONE, CREATED -> null;
            case BUCKET_EXISTS -> ErrorCode.BUCKET_EXISTS;
            case BUCKET_TAKEN -> ErrorCode.BUCKET_TAKEN;
            case TENANT_EXISTS -> ErrorCode.PRECONDITION_FAILED;
            case NO_SUCH_TENANT -> ErrorCode.NO_SUCH_TENANT;
            case NO_SUCH_KEY -> ErrorCode.NO_SUCH_ACCESS_KEY;
            case DENIED -> ErrorCode.ACCESS_DENIED;
            case NO_SUCH_BUCKET -> ErrorCode.NO_SUCH_BUCKET;
            case BUCKET_NOT_EMPTY -> ErrorCode.BUCKET_NOT_EMPTY;
            case TOO_MANY_BUCKETS -> ErrorCode.TOO_MANY_BUCKETS;
            case NO_SUCH_NODE -> ErrorCode.NO_SUCH_NODE;
            case INVALID -> ErrorCode.INVALID_ARGUMENT;
            case CONFLICT -> ErrorCode.CONFLICT;
            case UNAVAILABLE -> ErrorCode.SERVICE_UNAVAILABLE;
        };
        if (code != null) {
            throw new HttpException(code, ruling.message());
        }
    }

    /** Whatever was thrown while answering. The details of a bug go to the log, not to the client. */
    public static HttpException from(Throwable thrown, String requestId) {
        HttpException error = translated(thrown, requestId);
        if (error.worthAWarning && isDue(error.code)) {
            LOG.warn(
                    "Request {} got {}: {}",
                    requestId,
                    error.code.text(),
                    error.reason().replaceAll("\\p{Cntrl}", "?"));
        }
        return error;
    }

    /** An outage fails every request, so each code is logged at most once a second. */
    private static boolean isDue(ErrorCode code) {
        long second = System.currentTimeMillis() / 1_000;
        return !Objects.equals(LOGGED_IN_SECOND.put(code, second), second);
    }

    private static HttpException translated(Throwable thrown, String requestId) {
        Throwable failure = Stages.causeOf(thrown);
        if (failure instanceof HttpException coded) {
            return coded;
        }
        if (failure instanceof TransferException unreadable) {
            return of(new Outcome.Failed<>(unreadable.failure(), false, 0), "that holds the source");
        }
        if (failure instanceof InvalidInputException) {
            ErrorCode code = failure instanceof NoLayoutException ? ErrorCode.NO_LAYOUT : ErrorCode.INVALID_ARGUMENT;
            return new HttpException(code, String.valueOf(failure.getMessage()));
        }
        if (failure instanceof RejectedExecutionException) {
            return new HttpException(ErrorCode.SLOW_DOWN, "this node has too much work waiting");
        }
        if (failure instanceof TimeoutException) {
            return new HttpException(
                    ErrorCode.SERVICE_UNAVAILABLE, "no answer came in time; a change may still take effect");
        }
        LOG.error("Request {} failed unexpectedly", requestId, failure);
        return new HttpException(ErrorCode.INTERNAL_ERROR, "the request failed unexpectedly; the node's log says why");
    }

    public ErrorCode code() {
        return code;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
