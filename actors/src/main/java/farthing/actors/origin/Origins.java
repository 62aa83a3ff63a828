package farthing.actors.origin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.TransferException;
import farthing.actors.runtime.RareWarning;
import farthing.actors.runtime.Stages;
import farthing.protocols.cache.Item;
import farthing.protocols.cache.Lifetimes;
import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.policy.CachePolicy;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.Chunked;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.UploadId;
import farthing.protocols.upload.Manifest;
import farthing.protocols.upload.Segment;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Flow;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.japi.Pair;
import org.apache.pekko.stream.javadsl.JavaFlowSupport;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A node's requests to origins. It passes on nothing of the client's request but the key. No stage fails. */
public final class Origins {
    private static final Logger LOG = LoggerFactory.getLogger(Origins.class);
    private static final Duration SILENCE = Duration.ofSeconds(6);
    private static final Duration BODY_PATIENCE = Duration.ofSeconds(15);
    private static final int MAX_REDIRECTS = 3;
    private static final int MAX_FETCHES = 512;
    private static final long MAX_BUFFERED_BYTES = 64 << 20;
    private static final int MAX_HEADER_LENGTH = 512;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    private static final List<String> KEPT_HEADERS = List.of(
            "content-type", "content-encoding", "content-language", "content-disposition", "cache-control", "expires");

    /** Made at the first use, since it starts threads. */
    private static final class Shared {
        static final HttpClient CLIENT = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(SILENCE)
                .build();
    }

    private final ActorSystem<?> system;
    private final RareWarning warning = new RareWarning(LOG, "A cache bucket's origin failed");
    private final Semaphore fetches = new Semaphore(MAX_FETCHES);
    private final AtomicLong bufferedBytes = new AtomicLong();

    /** The bodies of large answers, from their heads until the route asks for their bytes. */
    private final Map<UploadId, Source<ByteString, ?>> waiting = new ConcurrentHashMap<>();

    public Origins(ActorSystem<?> system) {
        this.system = system;
    }

    /** In hexadecimal. */
    public static String digest(String algorithm, Bytes bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance(algorithm).digest(bytes.array()));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    public CompletionStage<Fetched> fetch(CachePolicy.Volatile policy, Key key) {
        OriginUrl origin = policy.origin() == null ? null : OriginUrl.parse(policy.origin());
        URI uri = origin == null ? null : origin.of(key).orElse(null);
        if (origin == null || uri == null) {
            return completedFuture(new Fetched.Absent());
        } else if (!fetches.tryAcquire()) {
            return completedFuture(new Fetched.Failed(Failure.BUSY));
        }
        return completedFuture(uri)
                .thenCompose(first -> request(policy, origin, first, MAX_REDIRECTS))
                .handle((fetched, thrown) -> {
                    fetches.release();
                    Throwable cause = thrown == null ? null : Stages.causeOf(thrown);
                    if (cause instanceof RejectedExecutionException) {
                        return new Fetched.Failed(Failure.BUSY);
                    } else if (cause != null) {
                        warning.report(new IOException(uri + ": "
                                + Objects.requireNonNullElse(
                                        cause.getMessage(), cause.getClass().getSimpleName())));
                        return new Fetched.Failed(Failure.ORIGIN);
                    }
                    return fetched;
                });
    }

    /** The bytes from {@code start} to {@code end}, excluded, of a large answer. Those before them are read and dropped. */
    public Outcome<Source<ByteString, ?>> stream(UploadId id, long start, long end) {
        Source<ByteString, ?> body = waiting.remove(id);
        if (body == null) {
            return new Outcome.Failed<>(Failure.ORIGIN, false, 0);
        }
        AtomicLong passed = new AtomicLong();
        return new Outcome.Done<>(
                body.map(piece -> {
                            long at = passed.getAndAdd(piece.size());
                            return Pair.create(
                                    at + piece.size() < end,
                                    piece.slice((int) Math.min(piece.size(), Math.max(0, start - at)), (int)
                                            Math.min(piece.size(), Math.max(0, end - at))));
                        })
                        .takeWhile(Pair::first, true)
                        .map(Pair::second)
                        .filter(ByteString::nonEmpty)
                        .mapError(Throwable.class, failure -> new TransferException(Failure.ORIGIN)),
                0);
    }

    private CompletionStage<Fetched> request(
            CachePolicy.Volatile policy, OriginUrl origin, URI uri, int redirectsLeft) {
        HttpRequest request = HttpRequest.newBuilder(uri)
                .timeout(SILENCE)
                .header("User-Agent", "farthing")
                .build();
        return Shared.CLIENT
                .sendAsync(request, HttpResponse.BodyHandlers.ofPublisher())
                .thenCompose(response -> {
                    Source<ByteString, ?> body = bodyOf(response.body());
                    int status = response.statusCode();
                    if (status == 200) {
                        return take(policy, response.headers(), body);
                    }
                    discard(body);
                    if (status == 404 || status == 410) {
                        return completedFuture(new Fetched.Absent());
                    } else if (!REDIRECTS.contains(status)) {
                        return CompletableFuture.failedFuture(new IOException("it answered " + status));
                    }
                    Optional<URI> next =
                            response.headers().firstValue("location").flatMap(location -> origin.follow(uri, location));
                    return next.isPresent() && redirectsLeft > 0
                            ? request(policy, origin, next.get(), redirectsLeft - 1)
                            : CompletableFuture.failedFuture(new IOException(
                                    "it redirects " + (next.isPresent() ? "too often" : "outside the origin")));
                });
    }

    private CompletionStage<Fetched> take(CachePolicy.Volatile policy, HttpHeaders head, Source<ByteString, ?> body) {
        Map<String, String> headers = new HashMap<>();
        KEPT_HEADERS.forEach(name -> headers.put(name, String.join(", ", head.allValues(name))));
        long life = Lifetimes.ofAnswer(
                policy.ttlSeconds(),
                headers.getOrDefault("cache-control", ""),
                head.firstValue("age").orElse("0"));
        headers.values().removeIf(value -> value.isEmpty() || value.length() > MAX_HEADER_LENGTH);
        long length = head.firstValueAsLong("content-length").orElse(0);
        if (length > Item.MAX_BYTES) {
            return completedFuture(park(head, headers, length, body));
        }
        AtomicLong own = new AtomicLong();
        return body.completionTimeout(BODY_PATIENCE)
                .runFold(
                        ByteString.emptyByteString(),
                        (soFar, piece) -> {
                            boolean crowded = bufferedBytes.addAndGet(piece.size()) > MAX_BUFFERED_BYTES;
                            if (own.addAndGet(piece.size()) > Item.MAX_BYTES) {
                                throw new IOException(
                                        "an answer of over " + Item.MAX_BYTES + " bytes needs a Content-Length");
                            } else if (crowded) {
                                throw new RejectedExecutionException();
                            }
                            return soFar.concat(piece);
                        },
                        system)
                .whenComplete((whole, failure) -> bufferedBytes.addAndGet(-own.get()))
                .thenApply(whole -> {
                    Bytes value = Bytes.wrap(whole.toArray());
                    return new Fetched.Whole(
                            ObjectInfo.of(value, digest("MD5", value), System.currentTimeMillis(), headers),
                            value,
                            life);
                });
    }

    /** Its ETag has the form of a multipart upload's, so that no client takes it for the MD5 of the bytes. */
    private Fetched park(HttpHeaders head, Map<String, String> headers, long length, Source<ByteString, ?> body) {
        if (waiting.size() >= MAX_FETCHES) {
            discard(body);
            return new Fetched.Failed(Failure.BUSY);
        }
        UploadId id = new UploadId(
                System.currentTimeMillis(), ThreadLocalRandom.current().nextLong());
        waiting.put(id, body);
        // A HEAD or an unmet condition leaves it unread.
        CompletableFuture.delayedExecutor(SILENCE.toMillis(), TimeUnit.MILLISECONDS)
                .execute(() -> Optional.ofNullable(waiting.remove(id)).ifPresent(this::discard));
        Bytes manifest = new Manifest(List.of(new Segment(0, length))).encode();
        String etag = digest("MD5", Bytes.utf8(length + " " + head.allValues("etag") + head.allValues("last-modified")))
                + "-1";
        return new Fetched.Whole(
                new ObjectInfo(
                        manifest.size(), manifest.crc32c(), etag, id.startedMillis(), headers, new Chunked(id, length)),
                manifest,
                0);
    }

    private void discard(Source<ByteString, ?> body) {
        body.runWith(Sink.cancelled(), system);
    }

    /** Time that a slow client makes the stream wait is no silence of the origin's, so only a long pause ends it. */
    private static Source<ByteString, ?> bodyOf(Flow.Publisher<List<ByteBuffer>> publisher) {
        return JavaFlowSupport.Source.fromPublisher(publisher)
                .mapConcat(buffers -> buffers)
                .map(ByteString::fromByteBuffer)
                .idleTimeout(Duration.ofMinutes(1));
    }
}
