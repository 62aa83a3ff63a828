package farthing.http.wire;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.SharedKillSwitch;
import org.apache.pekko.stream.TLSClosing;
import org.apache.pekko.stream.TLSProtocol.SendBytes;
import org.apache.pekko.stream.TLSProtocol.SessionBytes;
import org.apache.pekko.stream.TLSProtocol.SslTlsInbound;
import org.apache.pekko.stream.TLSProtocol.SslTlsOutbound;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.stream.javadsl.TLS;
import org.apache.pekko.util.ByteString;

/** The TLS between one socket and its {@link Connection}. */
final class TlsLayer {
    private static final Duration HANDSHAKE_TIME = Duration.ofSeconds(10);
    private static final Duration FLUSH_TIME = Duration.ofMillis(500);
    private static final byte HANDSHAKE_RECORD = 22;

    /** Pekko's TLS stage reads 16 elements ahead, whatever their size. */
    private static final int MAX_PIECE_BYTES = 32 << 10;

    private static final String USE_HTTPS =
            "{\"code\": \"InvalidRequest\", \"message\": \"this port serves HTTPS; use an https:// URL\"}\n";
    private static final ByteString PLAIN_REFUSAL = ByteString.fromString("HTTP/1.1 400 Bad Request\r\n"
            + "Content-Type: application/json\r\nConnection: close\r\n"
            + "Content-Length: " + USE_HTTPS.length() + "\r\n\r\n" + USE_HTTPS);

    private final ActorSystem<?> system;
    private final SSLContext context;
    private final SharedKillSwitch socket = KillSwitches.shared("socket");
    private final CompletableFuture<ByteString> refusal = new CompletableFuture<>();
    private boolean begun;

    TlsLayer(ActorSystem<?> system, SSLContext context) {
        this.system = system;
        this.context = context;
    }

    /** From the records that arrive to those that leave. The socket does not outlast the plain flow's closing. */
    Flow<ByteString, ByteString, NotUsed> around(
            Flow<ByteString, ByteString, NotUsed> plain, CompletionStage<?> closed) {
        Cancellable handshakeDeadline = abortAfter(HANDSHAKE_TIME);
        closed.thenRun(() -> {
            handshakeDeadline.cancel();
            abortAfter(FLUSH_TIME);
        });
        Flow<SslTlsInbound, SslTlsOutbound, NotUsed> inner = Flow.of(SslTlsInbound.class)
                .collectType(SessionBytes.class)
                .map(SessionBytes::bytes)
                .via(plain)
                .mapConcat(TlsLayer::pieces);
        return Flow.of(ByteString.class)
                .via(socket.flow())
                .filter(this::isTls)
                .via(inner.join(
                        TLS.create(this::engine, session -> handshakeDeadline.cancel(), TLSClosing.eagerClose())))
                .merge(Source.completionStage(refusal), true)
                .via(socket.flow());
    }

    private boolean isTls(ByteString bytes) {
        if (!begun && bytes.nonEmpty()) {
            begun = true;
            if (bytes.head() != HANDSHAKE_RECORD) {
                refusal.complete(PLAIN_REFUSAL);
                abortAfter(FLUSH_TIME);
            }
        }
        return !refusal.isDone();
    }

    private SSLEngine engine() {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        engine.setEnabledProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        return engine;
    }

    private Cancellable abortAfter(Duration delay) {
        Runnable abort = () -> socket.abort(new IOException("the server closed the connection"));
        return system.scheduler().scheduleOnce(delay, abort, system.executionContext());
    }

    private static List<SslTlsOutbound> pieces(ByteString bytes) {
        List<SslTlsOutbound> pieces = new ArrayList<>();
        for (int start = 0; start < bytes.size(); start += MAX_PIECE_BYTES) {
            pieces.add(new SendBytes(bytes.slice(start, start + MAX_PIECE_BYTES)));
        }
        return pieces;
    }
}
