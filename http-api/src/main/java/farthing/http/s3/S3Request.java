package farthing.http.s3;

import farthing.actors.api.BucketAccess;
import farthing.http.auth.ChunkSignatures;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.PercentCoding;
import farthing.http.wire.RequestHead;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Outcome;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;

/** A request as S3 sees it: a bucket, perhaps a key, and the rounds that it has waited for so far. */
final class S3Request {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private final Exchange exchange;
    private final String id = HEX.toHexDigits(ThreadLocalRandom.current().nextLong());
    private final int bucketEnd;
    private int rounds;
    private boolean roundsReported;

    S3Request(Exchange exchange) {
        this.exchange = exchange;
        String path = exchange.head().path();
        int slash = path.indexOf('/', 1);
        this.bucketEnd = slash < 0 ? path.length() : slash;
        exchange.addHeader("x-amz-request-id", id);
    }

    Exchange exchange() {
        return exchange;
    }

    RequestHead head() {
        return exchange.head();
    }

    String id() {
        return id;
    }

    String bucket() {
        return PercentCoding.decode(head().path().substring(1, bucketEnd));
    }

    /** The caller's name, for Owner and Initiator elements. */
    String owner() {
        return "root";
    }

    /** Ask once for a body, since the signatures form a chain. */
    ChunkSignatures chunkSignatures() {
        return ChunkSignatures.unchecked();
    }

    BucketAccess toRead(String bucket) {
        return BucketAccess.unrestricted(bucket);
    }

    BucketAccess toWrite() {
        return BucketAccess.unrestricted(bucket());
    }

    boolean hasKey() {
        return head().path().length() > bucketEnd + 1;
    }

    Key key() {
        Key key = Key.of(PercentCoding.decode(head().path().substring(bucketEnd + 1)));
        if (key.bytes().size() > Key.MAX_BYTES) {
            throw new HttpException(ErrorCode.KEY_TOO_LONG, "a key has at most " + Key.MAX_BYTES + " bytes");
        }
        return key;
    }

    /** Counts the operation's rounds, and throws if it failed. */
    <T> T valueOf(Outcome<T> outcome) {
        rounds += outcome.rounds();
        if (outcome instanceof Outcome.Failed<T> failed) {
            throw HttpException.of(failed, bucket());
        }
        return ((Outcome.Done<T>) outcome).value();
    }

    void reportRounds() {
        if (!roundsReported) {
            roundsReported = true;
            exchange.addHeader("X-Farthing-Rounds", Integer.toString(rounds));
        }
    }
}
