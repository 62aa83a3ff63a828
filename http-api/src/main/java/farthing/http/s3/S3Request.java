package farthing.http.s3;

import static java.util.Objects.requireNonNull;

import farthing.actors.api.BucketAccess;
import farthing.http.auth.ChunkSignatures;
import farthing.http.auth.Principal;
import farthing.http.body.Payload;
import farthing.http.metrics.RequestMetrics;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.PercentCoding;
import farthing.http.wire.RequestHead;
import farthing.http.wire.Response;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Permission;
import farthing.protocols.proxy.Outcome;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** A request as S3 sees it: a bucket, perhaps a key, and the rounds that it has waited for so far. */
final class S3Request {

    private final Exchange exchange;
    private final RequestMetrics metrics;
    private final long beganNanos = System.nanoTime();
    private final int bucketEnd;
    private RequestHead head;
    private @Nullable Principal principal;
    private int rounds;

    S3Request(Exchange exchange, RequestMetrics metrics) {
        this.metrics = metrics;
        this.exchange = exchange;
        this.head = exchange.head();
        String path = head.path();
        int slash = path.indexOf('/', 1);
        this.bucketEnd = slash < 0 ? path.length() : slash;
    }

    Exchange exchange() {
        return exchange;
    }

    RequestHead head() {
        return head;
    }

    String id() {
        return exchange.id();
    }

    String bucket() {
        return PercentCoding.decode(head().path().substring(1, bucketEnd));
    }

    /** Only now may the head change, since the signature covers it as it was sent. */
    S3Request sentBy(Principal sender) {
        head = QueryHeaders.restore(head);
        principal = sender;
        return this;
    }

    Principal principal() {
        return requireNonNull(principal, "the request has not passed the gate");
    }

    /** The caller's name, for Owner and Initiator elements. */
    String owner() {
        return principal().name();
    }

    /** Ask once for a body, since the signatures form a chain. */
    ChunkSignatures chunkSignatures() {
        return principal().chunkSignatures();
    }

    Payload payload(long maxBytes) {
        return Payload.of(head.headers(), chunkSignatures(), maxBytes);
    }

    /** For a body whose limit is small. */
    CompletionStage<Payload.Whole> readWhole(int maxBytes) {
        return payload(maxBytes).readWhole(exchange);
    }

    BucketAccess toRead() {
        return toRead(bucket());
    }

    BucketAccess toRead(String bucket) {
        return principal().to(Permission.READ, bucket);
    }

    BucketAccess toWrite() {
        return principal().to(Permission.WRITE, bucket());
    }

    boolean hasKey() {
        return head().path().length() > bucketEnd + 1;
    }

    Key key() {
        return keyOf(PercentCoding.decode(head().path().substring(bucketEnd + 1)));
    }

    static Key keyOf(String text) {
        Key key = Key.of(text);
        if (key.bytes().size() > Key.MAX_BYTES) {
            throw keyTooLong();
        }
        return key;
    }

    static HttpException keyTooLong() {
        return new HttpException(ErrorCode.KEY_TOO_LONG, "a key has at most " + Key.MAX_BYTES + " bytes");
    }

    /** Counts the operation's rounds, and throws if it failed. */
    <T> T valueOf(Outcome<T> outcome) {
        return valueOf(outcome, bucket());
    }

    <T> T valueOf(Outcome<T> outcome, String bucket) {
        countRounds(outcome.rounds());
        metrics.saw(outcome);
        if (outcome instanceof Outcome.Failed<T> failed) {
            throw HttpException.of(failed, bucket);
        }
        return ((Outcome.Done<T>) outcome).value();
    }

    void countRounds(int more) {
        rounds += more;
    }

    void succeeded(Response response) {
        answered(head.contentLength() + (head.method().equals("HEAD") ? 0 : Math.max(0, response.length())));
    }

    void failed(HttpException error) {
        metrics.failed(error.code());
        answered(0);
    }

    private void answered(long bytes) {
        exchange.addHeader("X-Farthing-Rounds", Integer.toString(rounds));
        metrics.answered(
                RequestMetrics.Operation.of(head.method(), hasKey()), System.nanoTime() - beganNanos, rounds, bytes);
    }
}
